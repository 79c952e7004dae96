import { type Cooldown, createdAt, type GuildContext, type GuildEvent, hour, minute, second } from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import { getAttachments, refuseOnce } from "edgewise/messages";
import { answerCommandJob, handledMessages } from "./jobs.ts";

const editWindow = hour;
/** After an outage, the companion delivers commands that nobody is waiting on any more. */
const staleAfter = 2 * minute;
/** Higher than any command's own limit. A prefix command costs calls to Discord even when it is refused. */
const commandLimit: Cooldown = { name: "typed", per: "user", uses: 30, window: 30 * second };

export async function onCommandMessage(ctx: GuildContext, message: GuildEvent<"messageCreate">): Promise<void> {
  const { id, channelId, author, content, at } = message;
  if (at < Date.now() - staleAfter) return;
  try {
    spendCooldowns({ ...ctx, user: author }, [commandLimit]);
  } catch (error) {
    return refuseOnce(ctx, message, commandLimit, error);
  }
  const files = getAttachments(message);
  await answerCommandJob.schedule(ctx, { id, channelId, userId: author.id, content, files });
}

/** Discord also sends an update when a message is pinned or gets a link preview. Those are ignored. */
export function onCommandEdit(ctx: GuildContext, message: GuildEvent<"messageCreate">): Promise<void> | undefined {
  const { id, editedAt, content } = message;
  if (editedAt === null || editedAt < Date.now() - staleAfter || editedAt > createdAt(id) + editWindow)
    return undefined;
  return handledMessages.get(ctx, id)?.content === content ? undefined : onCommandMessage(ctx, message);
}

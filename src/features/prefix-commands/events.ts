import {
  type Cooldown,
  createdAt,
  type GuildContext,
  type GuildEvent,
  getAttachments,
  hour,
  minute,
  refuseOnce,
  second,
  spendCooldowns,
} from "../../framework/index.ts";
import { answerCommandJob, handledMessages } from "./jobs.ts";

type Heard = GuildEvent<"messageCreate">;

const editWindow = hour;
/** After an outage, the companion delivers commands that nobody is waiting on any more. */
const staleAfter = 2 * minute;
/** Above every command's own limit. A typed command costs REST calls even when it is refused. */
const commandLimit: Cooldown = { name: "typed", per: "user", uses: 30, window: 30 * second };

export async function onCommandMessage(ctx: GuildContext, message: Heard): Promise<void> {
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

/** Discord reports a pin or a link's preview as an update too. */
export function onCommandEdit(ctx: GuildContext, message: Heard): Promise<void> | undefined {
  const { id, editedAt, content } = message;
  if (editedAt === null || editedAt < Date.now() - staleAfter || editedAt > createdAt(id) + editWindow)
    return undefined;
  return handledMessages.get(ctx, id)?.content === content ? undefined : onCommandMessage(ctx, message);
}

import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  colors,
  day,
  type GuildContext,
  hasDiscordCode,
  localMap,
  mention,
  reportFailure,
  sendMessage,
  tryOrLog,
} from "edgewise";
import { alertStaff } from "../moderation/index.ts";
import type { EventKind } from "./queue.ts";
import { eventLogSettings, findLogChannel, listLogChannels } from "./settings.ts";

/** The log channels that refused the last post, by ID. */
const problems = localMap<{ text: string; isDeleted: boolean }>("event-log.problems");

/** Where this kind of event goes, unless it is turned off or its channel is known to be deleted. */
export function findDestination(ctx: GuildContext, kind: EventKind): string | undefined {
  const channelId =
    kind === "gap"
      ? ctx.settings.get(eventLogSettings).channel
      : findLogChannel(ctx, kind === "purgeCause" ? "purges" : kind);
  return channelId && !problems.get(ctx, channelId)?.isDeleted ? channelId : undefined;
}

export function listProblems(ctx: GuildContext): string[] {
  return listLogChannels(ctx).flatMap((id) => problems.get(ctx, id)?.text ?? []);
}

export function clearProblem(ctx: GuildContext, channelId: string): void {
  if (problems.get(ctx, channelId)) problems.delete(ctx, channelId);
}

/** Tells staff, once, that a log channel is gone or refuses posts. */
export async function reportProblem(
  ctx: GuildContext,
  channelId: string,
  error: unknown,
  ownerId: string,
): Promise<void> {
  const { t } = ctx;
  const isDeleted = hasDiscordCode(error, Code.UnknownChannel);
  if (problems.get(ctx, channelId)?.isDeleted === isDeleted) return;
  const text = isDeleted
    ? t(
        "One of the event log's channels was deleted, so its events aren't being logged. Choose another channel with `{command}`.",
        {
          command: t.command(
            channelId === ctx.settings.get(eventLogSettings).channel ? "eventlog setup" : "eventlog category",
          ),
        },
      )
    : t("I can't post in {channel}, so its events aren't being logged. {advice}", {
        channel: mention.channel(channelId),
        advice: reportFailure(ctx, error),
      });
  const alert = { embeds: [{ title: t("Event log"), description: text, color: colors.bad }] };
  // A channel that refuses only some posts, such as those with a file, is reported at most once a day.
  const once = `event-log/${channelId}/${isDeleted ? "deleted" : Math.floor(Date.now() / day)}`;
  const main = findDestination(ctx, "gap");
  const isPosted = main && main !== channelId && (await tryOrLog(ctx, sendMessage(ctx, main, alert, { once })));
  if (!isPosted) await alertStaff(ctx, alert, { once, fallbackUserId: ownerId });
  problems.set(ctx, channelId, { text, isDeleted });
}

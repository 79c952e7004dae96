import { type GuildContext, type GuildEvent, job, snowflake } from "edgewise";
import { continueJob } from "edgewise/jobs";
import * as z from "zod";
import { postToLog } from "../notifications.ts";
import { listLockedPermissions } from "./plan.ts";
import { locks } from "./store.ts";
import { advanceSync, beginSync } from "./sync.ts";
import { formatProblems } from "./views.ts";

/** Extends a server lock to a new channel. If the lock has ended by the time it runs, it changes nothing. */
export const lockNewChannel = job({
  name: "moderation.lock-new-channel",
  payload: z.object({ channelId: snowflake }),
  key: ({ channelId }) => channelId,
  async run(ctx, { channelId }) {
    const { t } = ctx;
    const sync = { ...beginSync(t("The server is locked")), queue: [channelId] };
    if (!(await advanceSync(ctx, sync))) return continueJob();
    // As with the server lock itself, channels that the bot can't see are left alone.
    const problems = sync.problems.filter(({ missing }) => !missing.includes("ViewChannel"));
    const [warning] = formatProblems(t, problems, (channels) => t("I couldn't fully lock {channels}.", { channels }));
    if (warning) await postToLog(ctx, { content: `⚠️ ${warning}` }, `lock-new-channel/${channelId}`);
    return undefined;
  },
});

export function lockIfServerIsLocked(
  ctx: GuildContext,
  { id, type }: GuildEvent<"channelCreate">,
): Promise<void> | undefined {
  const isCovered = locks.get(ctx, ctx.guildId) !== undefined && listLockedPermissions(type).length > 0;
  return isCovered ? lockNewChannel.schedule(ctx, { channelId: id }) : undefined;
}

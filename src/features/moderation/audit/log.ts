import { type GuildContext, job, localValue, minute } from "edgewise";
import { scheduleInBackground } from "edgewise/jobs";
import * as z from "zod";
import { queueFollowUps } from "../follow-ups.ts";
import { postToLog } from "../notifications.ts";
import type { Case } from "../schema.ts";
import { moderationSettings } from "../settings.ts";

// Another bot can ban a thousand raiders in seconds, and a post for each would bury the log channel for half an hour.

const postsPerWindow = 20;
const windowLength = minute;

/** The current window: when it began, and how many cases it has had. */
const currentWindow = localValue<{ readonly since: number; readonly count: number }>("moderation.outside-window");
/** How many cases have had no post and no summary yet. */
const unposted = localValue<number>("moderation.outside-unposted");

export const summarizeUnposted = job({
  name: "moderation.summarize-outside-actions",
  payload: z.object({ since: z.number() }),
  key: ({ since }) => String(since),
  async run(ctx, { since }) {
    const count = await ctx.step("count", async () => {
      const total = unposted.get(ctx) ?? 0;
      unposted.delete(ctx);
      return total;
    });
    if (count === 0) return;
    const summary = ctx.t.plural(
      count,
      "I recorded {count} more action from outside this bot without posting it here. It's in that user's history, which `/cases` shows.",
      "I recorded {count} more actions from outside this bot without posting them here. Each one is in that user's history, which `/cases` shows.",
    );
    await postToLog(ctx, { content: summary }, `outside-actions/${since}`);
  },
});

/** Posts a case in the log channel, or counts it toward a summary if there have been too many in the last minute. */
export function logOutsideCase(ctx: GuildContext, entry: Case): void {
  if (!ctx.settings.get(moderationSettings).logChannel) return;
  const now = Date.now();
  const stored = currentWindow.get(ctx);
  const { since, count } = stored && now < stored.since + windowLength ? stored : { since: now, count: 0 };
  if (count <= postsPerWindow) currentWindow.set(ctx, { since, count: count + 1 });
  if (count < postsPerWindow) {
    queueFollowUps(ctx, [entry], { log: true });
    return;
  }
  unposted.set(ctx, (unposted.get(ctx) ?? 0) + 1);
  if (count > postsPerWindow) return;
  scheduleInBackground(ctx, (ctx) => summarizeUnposted.schedule(ctx, { since }, new Date(since + windowLength)));
}

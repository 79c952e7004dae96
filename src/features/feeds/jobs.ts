import { type GuildContext, job, second } from "edgewise";
import * as z from "zod";
import { computeNextPollTime, feedHealth } from "./health.ts";
import { type PollOutcome, pollFeed } from "./poll.ts";
import { featureId, feedSettings } from "./settings.ts";
import { savedFeeds, saveSeenItems } from "./store.ts";

/** After a wipe, a server's feeds start this far apart. */
const stagger = 2 * second;

/**
 * Each feed has its own timer. Cron starts them all, and those that are not due reschedule themselves.
 * A failing feed does not fail the job, so the retry policy covers only the bot's own failures. `health.ts` tracks a
 * feed's failures instead, because they also count when an admin runs `/feed check`, and `/feed list` shows them.
 */
export const pollJob = job({
  name: "feeds.poll",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  plan: (ctx) => savedFeeds.planEach(ctx, stagger),
  async run(ctx, { id }) {
    if (!ctx.settings.isOn(featureId)) return undefined;
    return savedFeeds.withItem(ctx, id, async (feed) => {
      if (getDueTime(ctx, id).getTime() <= Date.now()) await pollFeed(ctx, feed);
      saveSeenItems(ctx, id);
      return getDueTime(ctx, id);
    });
  },
});

export function getDueTime(ctx: GuildContext, id: string): Date {
  const health = feedHealth.get(ctx, id);
  return new Date(health ? computeNextPollTime(health, ctx.settings.get(feedSettings).interval) : 0);
}

/** Polls whether or not the feed is due, and restarts its interval. */
export function pollNow(ctx: GuildContext, id: string): Promise<PollOutcome | undefined> {
  return savedFeeds.withItem(ctx, id, async (feed) => {
    const outcome = await pollFeed(ctx, feed);
    saveSeenItems(ctx, id);
    await pollJob.schedule(ctx, { id }, getDueTime(ctx, id));
    return outcome;
  });
}

import * as z from "zod";
import { type GuildContext, job, second } from "../../framework/index.ts";
import { computeNextPollTime, feedHealth } from "./health.ts";
import { type PollOutcome, pollFeed } from "./poll.ts";
import type { Feed } from "./schema.ts";
import { featureId, feedSettings } from "./settings.ts";
import { fetchAllFeeds, getFeeds, saveSeenItems } from "./store.ts";

/** After a wipe, a server's feeds start this far apart. */
const stagger = 2 * second;

/** Locks the feed and runs `work` on its current state. Returns `undefined` if the feed has been removed. */
export function withFeedLock<T>(
  ctx: GuildContext,
  id: string,
  work: (feed: Feed) => Promise<T>,
): Promise<T | undefined> {
  return ctx.lock(`feeds/${id}`, async () => {
    const feed = (await getFeeds(ctx)).find((known) => known.id === id);
    return feed && work(feed);
  });
}

/**
 * Each feed has its own timer. Cron starts them all, and those that are not due reschedule themselves.
 * A failing feed does not fail the job: its back-off depends on the server's interval and counts `/feed check` too, so
 * `health.ts` tracks it.
 */
export const pollJob = job({
  name: "feeds.poll",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  async plan(ctx) {
    const servers = Map.groupBy(await fetchAllFeeds(ctx), ({ guildId }) => guildId);
    return [...servers].flatMap(([guildId, feeds]) =>
      feeds.map(({ id }, place) => ({ guildId, payload: { id }, dueAt: new Date(Date.now() + place * stagger) })),
    );
  },
  async run(ctx, { id }) {
    if (!ctx.settings.isOn(featureId)) return undefined;
    return withFeedLock(ctx, id, async (feed) => {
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
  return withFeedLock(ctx, id, async (feed) => {
    const outcome = await pollFeed(ctx, feed);
    saveSeenItems(ctx, id);
    await pollJob.schedule(ctx, { id }, getDueTime(ctx, id));
    return outcome;
  });
}

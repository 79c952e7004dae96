import { counter, day, type GuildContext, job, persistedMap } from "edgewise";
import type { Counter } from "edgewise/storage";

export const daysKept = 90;

export type Measure = "messages" | "voiceSeconds";
export const measures: readonly Measure[] = ["messages", "voiceSeconds"];

/** The dates that have any count, so that old ones can be found. */
const countedDates = persistedMap<true>("weekly.dates", { fromCounter: () => true });

/** One day's counts, by user ID. */
export function dailyCounter(measure: Measure, date: string): Counter {
  return counter(`weekly.${measure}/${date}`);
}

/** Oldest first. */
export function listCountedDates(ctx: GuildContext): string[] {
  return countedDates.entries(ctx).map(([date]) => date);
}

/** Returns a promise only for the first count of a date, which schedules `prune`. */
export function addActivity(
  ctx: GuildContext,
  { measure, date, userId }: { measure: Measure; date: string; userId: string },
  amount: number,
): Promise<void> | undefined {
  dailyCounter(measure, date).add(ctx, userId, amount);
  if (countedDates.get(ctx, date)) return undefined;
  countedDates.set(ctx, date, true);
  return prune.schedule(ctx, {});
}

/**
 * Deletes expired days. It reschedules itself for the oldest day left, so counts expire even while the feature is off.
 */
export const prune = job({
  name: "weekly.prune",
  run(ctx) {
    for (const date of listCountedDates(ctx)) {
      // Add a day, since a date ends later in western time zones than in UTC.
      const expiry = new Date(Date.parse(date) + (daysKept + 1) * day);
      if (expiry.getTime() > Date.now()) return expiry;
      for (const measure of measures) dailyCounter(measure, date).clear(ctx);
      countedDates.delete(ctx, date);
    }
    return undefined;
  },
});

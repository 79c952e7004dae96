import { counter, type GuildContext, localMap } from "edgewise";
import { computeProgress, type Progress } from "./curve.ts";
import { curveSettings } from "./settings.ts";

export const points = counter("levels.points");
/** The points of members who have left. They are kept separately, so that ranks stay consecutive. */
export const archivedPoints = counter("levels.shelved");
/**
 * When each member last earned XP, by the event's own time, so that messages delayed by an outage earn the same.
 * Entries stay until the member leaves, because letting them expire would write more rows.
 */
export const lastEarnedAt = localMap<number>("levels.cooldowns");

export function getProgress(ctx: GuildContext, userId: string): Progress {
  return computeProgress(ctx.settings.get(curveSettings), points.get(ctx, userId));
}

/** Equal totals share a rank. Someone with no XP has none. */
export function findRank(ctx: GuildContext, total: number): number | undefined {
  return total > 0 ? points.countAbove(ctx, total) + 1 : undefined;
}

export function archivePoints(ctx: GuildContext, userId: string): void {
  archivedPoints.add(ctx, userId, points.get(ctx, userId));
  points.set(ctx, userId, 0);
}

/** Gives a returning member their points back. Returns whether they had any. */
export function restorePoints(ctx: GuildContext, userId: string): boolean {
  const total = archivedPoints.get(ctx, userId);
  if (total === 0) return false;
  points.add(ctx, userId, total);
  archivedPoints.set(ctx, userId, 0);
  return true;
}

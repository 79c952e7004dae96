import { counter, type GuildContext } from "../../framework/index.ts";
import { computeProgress, type Progress } from "./curve.ts";
import { curveSettings } from "./settings.ts";

export const points = counter("levels.points");
/** Of those who have left. Kept apart, so that ranks stay consecutive and nothing is lost by leaving. */
export const archivedPoints = counter("levels.shelved");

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

/** Returns whether they had any XP to come back to. */
export function restorePoints(ctx: GuildContext, userId: string): boolean {
  const total = archivedPoints.get(ctx, userId);
  if (total === 0) return false;
  points.add(ctx, userId, total);
  archivedPoints.set(ctx, userId, 0);
  return true;
}

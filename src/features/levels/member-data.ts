import { type MemberData, type MemberRecord, personalData } from "edgewise";
import { pointsPerXp } from "./curve.ts";
import { queueRewards } from "./jobs.ts";
import { levelSettings } from "./settings.ts";
import { archivedPoints, lastEarnedAt, points } from "./store.ts";

const xp: MemberRecord = {
  read: (ctx, userId) => (points.get(ctx, userId) + archivedPoints.get(ctx, userId)) / pointsPerXp || undefined,
  erase(ctx, userId) {
    if (!xp.read?.(ctx, userId)) return undefined;
    for (const totals of [points, archivedPoints]) totals.set(ctx, userId, 0);
    return queueRewards(ctx, userId);
  },
};

export const memberData: MemberData = {
  records: { xp, lastEarnedAt: personalData.inStorage(lastEarnedAt) },
  warning: ({ t, settings }) =>
    settings.get(levelSettings).rewards.length > 0 ? t("You'll lose your level reward roles.") : undefined,
};

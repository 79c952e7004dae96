import { pager } from "edgewise";
import { loadNames, mentionWithCachedName } from "edgewise/members";
import { computeProgress } from "./curve.ts";
import { curveSettings } from "./settings.ts";
import { findRank, points } from "./store.ts";

export const leaderboardPages = pager({
  name: "levels.leaderboard",
  async load(ctx, range) {
    const { t } = ctx;
    const page = points.top(ctx, range);
    // Finding a rank reads every member's total, so do it only for the first, which may tie with the previous page.
    const firstRank = range.offset === 0 ? 1 : (findRank(ctx, page[0]?.total ?? 0) ?? 0);
    const getRank = (total: number): number => {
      const index = page.findIndex((entry) => entry.total === total);
      return index === 0 ? firstRank : range.offset + index + 1;
    };
    const userIds = page.map(({ key }) => key);
    await loadNames(ctx, userIds);
    const lines = page.map(({ key, total }) =>
      t("**#{rank}** {user} · level {level} · {xp} XP", {
        ...computeProgress(ctx.settings.get(curveSettings), total),
        rank: getRank(total),
        user: mentionWithCachedName(ctx, key),
      }),
    );
    return { title: t("Leaderboard"), lines, total: points.countAbove(ctx, 0), empty: t("Nobody has any XP yet.") };
  },
});

import { colors, displayName, type MemberContext, type Message, type Person, plainLine } from "edgewise";
import { loadNames, mentionWithCachedName } from "edgewise/members";
import { getToday } from "edgewise/time";
import type { PuzzleKind, Result } from "./schema.ts";
import { fetchStats, type Leader } from "./store.ts";
import { computeStreaks } from "./streaks.ts";

const maxBarLength = 14;
const winningScores = { wordle: [1, 2, 3, 4, 5, 6], connections: [0, 1, 2, 3] };

export async function showStats(ctx: MemberContext, user: Person, kind: PuzzleKind): Promise<Message> {
  const { t } = ctx;
  const [results, leaders] = await fetchStats(ctx, kind, user.id);
  await loadNames(ctx, leaders);
  const wins = results.filter(({ won }) => won);
  const streak = computeStreaks(results, getToday(ctx));
  const rate = (wins.length / Math.max(1, results.length)).toLocaleString(t.locale, { style: "percent" });
  const heading =
    kind === "wordle" ? t("Wordle wins by number of guesses") : t("Connections wins by number of mistakes");
  const leaderboard = leaders.map((leader, index) => formatLeader(ctx, leader, index)).join("\n");
  const fields = [
    { name: t("Played"), value: results.length.toLocaleString(t.locale), inline: true },
    { name: t("Won"), value: rate, inline: true },
    { name: t("Streak"), value: t("{current} (best {best})", streak), inline: true },
    { name: heading, value: formatDistribution(wins, winningScores[kind]) },
    { name: t("Leaderboard"), value: leaderboard || t("Nobody has won yet.") },
  ];
  return {
    embeds: [{ title: t("{name}'s stats", { name: plainLine(displayName(user)) }), fields, color: colors.neutral }],
  };
}

function formatDistribution(wins: readonly Result[], scores: readonly number[]): string {
  const rows = scores.map((score) => ({ score, count: wins.filter((win) => win.score === score).length }));
  const most = Math.max(1, ...rows.map(({ count }) => count));
  return rows
    .map(({ score, count }) => `\`${score}\` ${"█".repeat(Math.ceil((count / most) * maxBarLength))} ${count}`)
    .join("\n");
}

function formatLeader(ctx: MemberContext, { userId, wins, averageScore }: Leader, index: number): string {
  const { t } = ctx;
  const average = averageScore.toLocaleString(t.locale, { maximumFractionDigits: 1 });
  const record = t.plural(wins, "{count} win (average: {average})", "{count} wins (average: {average})", { average });
  return `\`${index + 1}\` ${mentionWithCachedName(ctx, userId)} ${record}`;
}

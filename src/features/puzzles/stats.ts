import {
  colors,
  displayName,
  loadNames,
  type MemberContext,
  type Message,
  mentionWithCachedName,
  type Person,
  plainLine,
} from "../../framework/index.ts";
import { getToday } from "../config/index.ts";
import type { Kind, Result } from "./schema.ts";
import { type Leader, recordOf } from "./store.ts";
import { streaksOf } from "./streaks.ts";

const maxBarLength = 14;

export interface StatsLook {
  readonly kind: Kind;
  /** The heading of the score distribution, and the possible winning scores. */
  readonly heading: string;
  readonly scores: readonly number[];
}

export async function showStats(ctx: MemberContext, user: Person, look: StatsLook): Promise<Message> {
  const { t } = ctx;
  const [results, leaders] = await recordOf(ctx, look.kind, user.id);
  await loadNames(
    ctx,
    leaders.map(({ userId }) => userId),
  );
  const wins = results.filter(({ won }) => won);
  const streak = streaksOf(results, getToday(ctx));
  const rate = (wins.length / Math.max(1, results.length)).toLocaleString(t.locale, { style: "percent" });
  const fields = [
    { name: t("Played"), value: results.length.toLocaleString(t.locale), inline: true },
    { name: t("Won"), value: rate, inline: true },
    { name: t("Streak"), value: t("{current} (best {best})", streak), inline: true },
    { name: look.heading, value: distribution(wins, look.scores) },
    {
      name: t("Leaderboard"),
      value: leaders.map((leader, index) => leaderLine(ctx, leader, index)).join("\n") || t("Nobody has won yet."),
    },
  ];
  return {
    embeds: [{ title: t("Record of {name}", { name: plainLine(displayName(user)) }), fields, color: colors.neutral }],
  };
}

function distribution(wins: readonly Result[], scores: readonly number[]): string {
  const rows = scores.map((score) => ({ score, count: wins.filter((win) => win.score === score).length }));
  const most = Math.max(1, ...rows.map(({ count }) => count));
  return rows
    .map(({ score, count }) => `\`${score}\` ${"█".repeat(Math.ceil((count / most) * maxBarLength))} ${count}`)
    .join("\n");
}

function leaderLine(ctx: MemberContext, { userId, wins, averageScore }: Leader, index: number): string {
  const { t } = ctx;
  const average = averageScore.toLocaleString(t.locale, { maximumFractionDigits: 1 });
  const record = t.plural(wins, "{count} win, average {average}", "{count} wins, average {average}", { average });
  return `\`${index + 1}\` ${mentionWithCachedName(ctx, userId)} ${record}`;
}

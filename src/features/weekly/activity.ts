import type { Count, GuildContext, MemberRecord } from "../../framework/index.ts";
import { getToday } from "../config/index.ts";
import { secondsOf, stays } from "./count.ts";
import { datesUpTo } from "./days.ts";
import { datesCounted, daysKept, type Measure, measures, tallyOf } from "./tally.ts";

export interface DayOfActivity extends Record<Measure, number> {
  /** `YYYY-MM-DD`, in the server's time zone. */
  readonly date: string;
}

/** The server's totals for up to 90 days, oldest first and ending today. It makes no query. */
export function dailyActivity(ctx: GuildContext, days: number): DayOfActivity[] {
  const dates = datesUpTo(getToday(ctx), Math.min(days, daysKept));
  const [messages, voice] = [countsOf(ctx, "messages", dates), countsOf(ctx, "voiceSeconds", dates)];
  return dates.map((date) => ({ date, messages: sum(messages.get(date)), voiceSeconds: sum(voice.get(date)) }));
}

/** Everyone's total over these dates, highest first. */
export function leadersOf(ctx: GuildContext, measure: Measure, dates: readonly string[]): Count[] {
  const byMember = Map.groupBy([...countsOf(ctx, measure, dates).values()].flat(), ({ key }) => key);
  return [...byMember]
    .map(([key, counts]) => ({ key, total: sum(counts) }))
    .filter(({ total }) => total > 0)
    .toSorted((a, b) => b.total - a.total || a.key.localeCompare(b.key));
}

export function sum(counts: readonly Count[] = []): number {
  return counts.reduce((all, { total }) => all + total, 0);
}

/** By date, with the time of those who are in voice now. */
function countsOf(ctx: GuildContext, measure: Measure, dates: readonly string[]): Map<string, Count[]> {
  const counts = new Map(dates.map((date) => [date, tallyOf(measure, date).top(ctx)]));
  for (const [key, since] of measure === "voiceSeconds" ? stays.entries(ctx) : []) {
    for (const [date, total] of secondsOf(ctx, since, Date.now())) counts.get(date)?.push({ key, total });
  }
  return counts;
}

export const activityRecord: MemberRecord = {
  read: (ctx, userId) =>
    datesCounted(ctx)
      .map((date) => ({
        date,
        messages: tallyOf("messages", date).get(ctx, userId),
        voiceSeconds: tallyOf("voiceSeconds", date).get(ctx, userId),
      }))
      .filter(({ messages, voiceSeconds }) => messages + voiceSeconds > 0),
  erase(ctx, userId) {
    for (const date of datesCounted(ctx)) for (const measure of measures) tallyOf(measure, date).set(ctx, userId, 0);
  },
};

import type { GuildContext, MemberRecord } from "edgewise";
import { listVoiceSessions } from "edgewise/members";
import type { Count } from "edgewise/storage";
import { getToday } from "edgewise/time";
import { listDatesUpTo } from "./days.ts";
import { dailyCounter, daysKept, listCountedDates, type Measure, measures } from "./store.ts";
import { splitSeconds } from "./voice-time.ts";

export interface DayOfActivity extends Record<Measure, number> {
  /** `YYYY-MM-DD`, in the server's time zone. */
  readonly date: string;
}

/** The server's totals for up to 90 days, oldest first and ending today. It makes no query. */
export function getDailyActivity(ctx: GuildContext, days: number): DayOfActivity[] {
  const dates = listDatesUpTo(getToday(ctx), Math.min(days, daysKept));
  const [messages, voice] = [getCountsByDate(ctx, "messages", dates), getCountsByDate(ctx, "voiceSeconds", dates)];
  return dates.map((date) => ({
    date,
    messages: sumCounts(messages.get(date)),
    voiceSeconds: sumCounts(voice.get(date)),
  }));
}

/** Everyone's total over these dates, highest first. */
export function rankMembers(ctx: GuildContext, measure: Measure, dates: readonly string[]): Count[] {
  const byMember = Map.groupBy([...getCountsByDate(ctx, measure, dates).values()].flat(), ({ key }) => key);
  return [...byMember]
    .map(([key, counts]) => ({ key, total: sumCounts(counts) }))
    .filter(({ total }) => total > 0)
    .toSorted((a, b) => b.total - a.total || a.key.localeCompare(b.key));
}

export function sumCounts(counts: readonly Count[] = []): number {
  return counts.reduce((all, { total }) => all + total, 0);
}

/** Includes the running time of those who are in voice now. */
function getCountsByDate(ctx: GuildContext, measure: Measure, dates: readonly string[]): Map<string, Count[]> {
  const counts = new Map(dates.map((date) => [date, dailyCounter(measure, date).top(ctx)]));
  for (const session of measure === "voiceSeconds" ? listVoiceSessions(ctx) : []) {
    for (const [date, total] of splitSeconds(ctx, session, Date.now()))
      counts.get(date)?.push({ key: session.userId, total });
  }
  return counts;
}

export const activityRecord: MemberRecord = {
  read: (ctx, userId) =>
    listCountedDates(ctx)
      .map((date) => ({
        date,
        messages: dailyCounter("messages", date).get(ctx, userId),
        voiceSeconds: dailyCounter("voiceSeconds", date).get(ctx, userId),
      }))
      .filter(({ messages, voiceSeconds }) => messages + voiceSeconds > 0),
  erase(ctx, userId) {
    for (const date of listCountedDates(ctx))
      for (const measure of measures) dailyCounter(measure, date).set(ctx, userId, 0);
  },
};

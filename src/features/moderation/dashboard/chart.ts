import { day, reportFailure } from "edgewise";
import { type AdminContext, barChart, type Html, markdown } from "edgewise/dashboard";
import { getLocalDate } from "edgewise/time";
import { countCasesOverTime } from "../search.ts";

export async function renderChart(ctx: AdminContext, dates: readonly string[]): Promise<Html[]> {
  const { perDate, failure } = await countCasesByDate(ctx, dates.length);
  return [
    barChart({
      title: "Cases",
      days: dates.map((date) => ({ date, value: perDate.get(date) ?? 0 })),
      color: "amber",
      format: (value) => (failure ? "Unknown" : value.toLocaleString(ctx.t.locale)),
      empty: failure ? markdown(ctx, failure) : "No bans, kicks, timeouts or warnings",
    }),
  ];
}

/** The overview matters most when Postgres is down, so a failed query affects only this chart. */
async function countCasesByDate(
  ctx: AdminContext,
  days: number,
): Promise<{ perDate: Map<string, number>; failure?: string }> {
  const perDate = new Map<string, number>();
  try {
    for (const { at, total } of await countCasesOverTime(ctx, new Date(Date.now() - (days + 1) * day))) {
      const date = getLocalDate(ctx.settings.timeZone, at);
      perDate.set(date, (perDate.get(date) ?? 0) + total);
    }
    return { perDate };
  } catch (error) {
    return { perDate, failure: reportFailure(ctx, error) };
  }
}

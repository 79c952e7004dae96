import { type AdminContext, barChart, type Html, html } from "edgewise/dashboard";
import { getDailyActivity } from "../activity.ts";
import { featureId } from "../settings.ts";

export function renderCharts(ctx: AdminContext, dates: readonly string[]): Html[] {
  const activity = getDailyActivity(ctx, dates.length);
  const format = (value: number): string => value.toLocaleString(ctx.t.locale);
  const uncounted =
    !ctx.settings.isOn(featureId) &&
    html`Set up the <a href="${ctx.href(`/settings/${featureId}`)}">weekly summary</a> to start tracking this`;
  return [
    barChart({
      title: "Messages",
      days: activity.map(({ date, messages }) => ({ date, value: messages })),
      color: "lime",
      format,
      empty: uncounted || "No messages yet",
    }),
    barChart({
      title: "Time in voice",
      days: activity.map(({ date, voiceSeconds }) => ({ date, value: voiceSeconds })),
      color: "blue",
      format: (seconds) =>
        seconds < 3600 ? `${Math.ceil(seconds / 60)} min` : `${format(Math.round(seconds / 360) / 10)} h`,
      empty: uncounted || "No voice activity yet",
    }),
  ];
}

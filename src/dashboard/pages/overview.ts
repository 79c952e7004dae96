import { day, reportFailure } from "edgewise";
import { diagnose } from "edgewise/status";
import { getLocalDate } from "edgewise/time";
import { countCasesOverTime } from "../../features/moderation/index.ts";
import { collectFindings, type Finding } from "../../features/status/index.ts";
import { getDailyActivity, weekly } from "../../features/weekly/index.ts";
import { type AdminContext, get, type Page, type View } from "../page.ts";
import { barChart } from "../ui/chart.ts";
import { type Html, html } from "../ui/html.ts";
import { LayoutDashboard } from "../ui/icons.ts";
import { markdown } from "../ui/markdown.ts";
import { badge, card, notice } from "../ui/parts.ts";

export const overview: Page = { label: "Overview", icon: LayoutDashboard, path: "", endpoints: [get("", show)] };

const daysShown = 30;

async function show(ctx: AdminContext): Promise<View> {
  const [status, problems, charts] = await Promise.all([collectFindings(ctx), diagnose(ctx), renderCharts(ctx)]);
  // The status and the diagnosis both report problems with roles and settings, so remove the duplicates.
  const findings = status.filter(({ value }) => !problems.some((problem) => value === `⚠️ ${problem}`));
  const count = problems.length + findings.filter(({ isTrouble }) => isTrouble).length;
  const verdict =
    count > 0 ? badge(count === 1 ? "1 problem" : `${count} problems`, "caution") : badge("No problems", "good");
  const health = html`${problems.map((problem) => notice("caution", markdown(ctx, problem)))}
    <dl class="findings">${findings.map((finding) => findingRow(ctx, finding))}</dl>`;
  return {
    title: "Overview",
    lead: `Activity in the last ${daysShown} days (time zone: ${ctx.settings.timeZone})`,
    body: html`<div class="grid charts">${charts}</div>
      ${card({ title: "Health", lead: "The bot's status and its setup in this server", actions: verdict }, health)}`,
  };
}

/** Replaces the emoji at the start of a status line with a dot in the page's colors. */
function findingRow(ctx: AdminContext, { label, value, isTrouble }: Finding): Html {
  const [lead = "", mark] = /^(🟢|🟡|🔴|⚪|⚠️) /u.exec(value) ?? [];
  const tone = isTrouble ? "bad" : ({ "🟢": "good", "⚪": "" }[mark ?? ""] ?? "caution");
  const dot = mark && html`<span class="dot ${tone}"></span>`;
  return html`<div><dt>${label}</dt><dd>${dot}${markdown(ctx, value.slice(lead.length))}</dd></div>`;
}

async function renderCharts(ctx: AdminContext): Promise<Html[]> {
  const activity = getDailyActivity(ctx, daysShown);
  const format = (value: number): string => value.toLocaleString(ctx.t.locale);
  const uncounted =
    !ctx.settings.isOn(weekly) &&
    html`Set up the <a href="${ctx.href(`/settings/${weekly.id}`)}">weekly summary</a> to start tracking this`;
  const { perDate, failure } = await countCasesByDate(ctx);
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
    barChart({
      title: "Cases",
      days: activity.map(({ date }) => ({ date, value: perDate.get(date) ?? 0 })),
      color: "amber",
      format: failure ? () => "Unknown" : format,
      empty: failure ? markdown(ctx, failure) : "No bans, kicks, timeouts or warnings",
    }),
  ];
}

/** The overview matters most when Postgres is down, so a failed query affects only this chart. */
async function countCasesByDate(ctx: AdminContext): Promise<{ perDate: Map<string, number>; failure?: string }> {
  const perDate = new Map<string, number>();
  try {
    for (const { at, total } of await countCasesOverTime(ctx, new Date(Date.now() - (daysShown + 1) * day))) {
      const date = getLocalDate(ctx.settings.timeZone, at);
      perDate.set(date, (perDate.get(date) ?? 0) + total);
    }
    return { perDate };
  } catch (error) {
    return { perDate, failure: reportFailure(ctx, error) };
  }
}

import { reportFailure } from "edgewise";
import { isOffered } from "edgewise/settings";
import { diagnose } from "edgewise/status";
import { addDays, getToday } from "edgewise/time";
import { collectFindings, type Finding } from "../../features/status/index.ts";
import { type AdminContext, get, type Page, type View } from "../page.ts";
import { type Html, html } from "../ui/html.ts";
import { LayoutDashboard } from "../ui/icons.ts";
import { markdown } from "../ui/markdown.ts";
import { badge, card, notice } from "../ui/parts.ts";

export default { icon: LayoutDashboard, endpoints: [get("", show)] } satisfies Page;

const daysShown = 30;

async function show(ctx: AdminContext): Promise<View> {
  const [status, problems, charts] = await Promise.all([collectFindings(ctx), diagnose(ctx), renderCards(ctx)]);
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

/** A feature that fails gets a notice, so that the rest of the page is still shown. */
async function renderCards(ctx: AdminContext): Promise<Html[]> {
  const today = getToday(ctx);
  const dates = Array.from({ length: daysShown }, (_, index) => addDays(today, index + 1 - daysShown));
  const cards = ctx.bot.features
    .filter((feature) => isOffered(feature, ctx))
    .map(async ({ title, dashboard }) => {
      try {
        return (await dashboard?.overview?.(ctx, dates)) ?? [];
      } catch (error) {
        return [card({ title }, notice("bad", markdown(ctx, reportFailure(ctx, error))))];
      }
    });
  return (await Promise.all(cards)).flat();
}

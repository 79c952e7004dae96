import {
  type AdminContext,
  badge,
  dateTime,
  emptyState,
  form,
  type Html,
  html,
  icon,
  icons,
  markdown,
  notice,
  switchButton,
  table,
  type View,
} from "edgewise/dashboard";
import { explainUnavailableRule, isDraft } from "../blocks/index.ts";
import type { SavedRule } from "../format.ts";
import { getRecentRuns } from "../history.ts";
import { loadRules } from "../store.ts";
import { formatOutline } from "../views.ts";
import { outcomeBadge } from "./panels.ts";
import { ruleTemplates } from "./templates.ts";

export async function showRules(ctx: AdminContext): Promise<View> {
  const [all, { online }] = await Promise.all([loadRules(ctx), ctx.companion.state()]);
  const { href } = ctx;
  const rows = all.map((saved) => renderRow(ctx, saved));
  const empty = emptyState(icons.Workflow, "No rules yet", "Start from a template below, or build one from scratch.");
  const usable = [...ruleTemplates].filter(([, { rule }]) => !explainUnavailableRule(ctx, rule));
  const templates = usable.map(
    ([id, { description, rule }]) => html`<a class="card starter" href="${href(`/rules/new?from=${id}`)}">
      <strong>${rule.name}</strong><span>${description}</span><span class="hint">${formatOutline(ctx, rule)}</span>
    </a>`,
  );
  return {
    title: "Automation rules",
    lead: "Have the bot respond automatically when something happens in your server.",
    assets: ["rules.css"],
    actions: html`<a class="button" href="${href("/rules/import")}">${icon(icons.Upload)}Import</a>
      ${all.length > 0 && html`<a class="button" href="${href("/rules/export")}">${icon(icons.Download)}Export</a>`}
      <a class="button primary" href="${href("/rules/new")}">${icon(icons.Plus)}New rule</a>`,
    body: html`
      ${!ctx.settings.isOn("rules") && notice("caution", "Automation rules are turned off, so none of them will run. You can turn them on in Settings.")}
      ${!online && notice("caution", "The bot's live connection to Discord is offline, so only slash commands can trigger rules right now.")}
      ${table(["Rule", "Last run", "On"], rows, empty)}
      <h2 class="templates">Templates</h2>
      <div class="grid">${templates}</div>`,
  };
}

function renderRow(ctx: AdminContext, { id, rule }: SavedRule): Html[] {
  const [last] = getRecentRuns(ctx, id);
  const unavailable = explainUnavailableRule(ctx, rule);
  return [
    html`<a class="rule" href="${ctx.href(`/rules/${id}`)}">${rule.name}</a> ${isDraft(rule) && badge("Draft")}
      ${unavailable && badge("Can't run", "bad")}
      <p class="hint">${unavailable ? markdown(ctx, unavailable) : formatOutline(ctx, rule)}</p>`,
    last
      ? html`${outcomeBadge(last)} ${dateTime(ctx, new Date(last.at))}
          ${last.problem && html`<p class="hint">${markdown(ctx, last.problem)}</p>`}`
      : html`<span class="muted">Never</span>`,
    form(ctx, `/rules/${id}/switch`, switchButton(rule.name, rule.enabled), { class: "toggle" }),
  ];
}

import { formatOutline, getRecentRuns, isDraft, loadRules, type SavedRule } from "../../../features/rules/index.ts";
import type { AdminContext, View } from "../../page.ts";
import { form, switchButton } from "../../ui/forms.ts";
import { type Html, html, icon } from "../../ui/html.ts";
import { Download, Plus, Upload, Workflow } from "../../ui/icons.ts";
import { dateTime, markdown } from "../../ui/markdown.ts";
import { badge, emptyState, notice, table } from "../../ui/parts.ts";
import { outcomeBadge } from "./panels.ts";
import { ruleTemplates } from "./templates.ts";

export async function showRules(ctx: AdminContext): Promise<View> {
  const [all, { online }] = await Promise.all([loadRules(ctx), ctx.companion.state()]);
  const { href } = ctx;
  const rows = all.map((saved) => renderRow(ctx, saved));
  const empty = emptyState(Workflow, "No rules yet", "Start from a template below, or build one from scratch.");
  const templates = [...ruleTemplates].map(
    ([id, { description, rule }]) => html`<a class="card starter" href="${href(`/rules/new?from=${id}`)}">
      <strong>${rule.name}</strong><span>${description}</span><span class="hint">${formatOutline(ctx.t, rule)}</span>
    </a>`,
  );
  return {
    title: "Automation rules",
    lead: "Have the bot respond automatically when something happens in your server.",
    assets: ["rules.css"],
    actions: html`<a class="button" href="${href("/rules/import")}">${icon(Upload)}Import</a>
      ${all.length > 0 && html`<a class="button" href="${href("/rules/export")}">${icon(Download)}Export</a>`}
      <a class="button primary" href="${href("/rules/new")}">${icon(Plus)}New rule</a>`,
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
  return [
    html`<a class="rule" href="${ctx.href(`/rules/${id}`)}">${rule.name}</a> ${isDraft(rule) && badge("Draft")}
      <p class="hint">${formatOutline(ctx.t, rule)}</p>`,
    last
      ? html`${outcomeBadge(last)} ${dateTime(ctx, new Date(last.at))}
          ${last.problem && html`<p class="hint">${markdown(ctx, last.problem)}</p>`}`
      : html`<span class="muted">Never</span>`,
    form(ctx, `/rules/${id}/switch`, switchButton(rule.name, rule.enabled), { class: "toggle" }),
  ];
}

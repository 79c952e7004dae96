import { mention, plainLine } from "edgewise";
import {
  featureSwitches,
  fetchSettingsChanges,
  listFields,
  maxSettingsChanges,
  operatorAuthorId,
  type SettingsChange,
} from "edgewise/settings";
import { type AdminContext, get, type Page, type PageRequest, type View } from "../page.ts";
import { type Html, html, icon } from "../ui/html.ts";
import { ArrowRight, History } from "../ui/icons.ts";
import { dateTime, markdown } from "../ui/markdown.ts";
import { emptyState, pagination, parsePageRange, table } from "../ui/parts.ts";

export default { icon: History, endpoints: [get("/history", show)] } satisfies Page;

async function show(ctx: AdminContext, { query }: PageRequest): Promise<View> {
  const { changes, total } = await fetchSettingsChanges(ctx, parsePageRange(query));
  const rows = changes.map((change) => [
    dateTime(ctx, change.changedAt),
    renderAuthor(ctx, change),
    renderSection(ctx, change),
    renderChanges(ctx, change),
  ]);
  const none = emptyState(
    History,
    "No changes yet",
    "Settings changes are listed here, whether they were made in the dashboard, in Discord or by whoever hosts " +
      "this bot.",
  );
  return {
    title: "History",
    lead: `See who changed which settings. The last ${maxSettingsChanges.toLocaleString(ctx.t.locale)} changes are kept`,
    body: html`${table(["Date", "Changed by", "Section", "Changes"], rows, none)}
      ${pagination(ctx.href("/history"), query, total)}`,
  };
}

function renderAuthor(ctx: AdminContext, { changedBy }: SettingsChange): Html {
  if (changedBy === null) return html`<span class="muted">Anonymous (data deleted)</span>`;
  if (changedBy === operatorAuthorId) return html`Bot host`;
  return changedBy === ctx.config.DISCORD_APPLICATION_ID
    ? html`AI assistant (MCP)`
    : markdown(ctx, mention.user(changedBy));
}

function renderSection({ bot, t, href }: AdminContext, { section: id }: SettingsChange): Html {
  if (id === featureSwitches.id) return html`<a href="${href("/settings")}">Features</a>`;
  const known = bot.sections.get(id);
  return known
    ? html`<a href="${href(`/settings/${known.feature.id}`)}">${t.declared(known.section.title)}</a>`
    : html`${id}`;
}

function renderChanges(ctx: AdminContext, change: SettingsChange): Html {
  const keys = Object.keys({ ...change.before, ...change.after });
  return html`<ul class="changes">${keys.map((key) => renderChange(ctx, change, key))}</ul>`;
}

function renderChange(ctx: AdminContext, change: SettingsChange, key: string): Html {
  const { label, show } = describeSetting(ctx, change.section, key);
  const [before, after] = [change.before[key], change.after[key]].map((value) => {
    const shown = value === undefined ? "" : show(value);
    return shown ? markdown(ctx, shown) : html`<em>not set</em>`;
  });
  return html`<li><strong>${label}</strong>
    <span class="muted">${before}</span>${icon(ArrowRight)}<span class="unseen">changed to</span>
    <span>${after}</span></li>`;
}

/** The field may have been removed or changed type since. In that case its values are shown as raw JSON. */
function describeSetting(
  { bot, t }: AdminContext,
  id: string,
  key: string,
): { label: string; show(value: unknown): string } {
  if (id === featureSwitches.id) {
    const title = bot.features.find((feature) => feature.id === key)?.title ?? key;
    return { label: t.declared(title), show: (on) => (on ? "On" : "Off") };
  }
  const schema = bot.sections.get(id)?.section.schema;
  const control = schema && listFields(schema).find((field) => field.key === key)?.control;
  return {
    label: t.declared(control?.label ?? key),
    show: (value) =>
      control && schema.shape[key].safeParse(value).success ? control.show(value, t) : plainLine(JSON.stringify(value)),
  };
}

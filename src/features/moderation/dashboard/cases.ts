import { mention, plain } from "edgewise";
import {
  type AdminContext,
  assertCanUse,
  badge,
  button,
  dateTime,
  emptyState,
  get,
  type Html,
  html,
  icon,
  icons,
  markdown,
  type Page,
  type PageRequest,
  pagination,
  parsePageRange,
  selectField,
  type Tone,
  table,
  textField,
  type View,
} from "edgewise/dashboard";
import type { Action } from "../schema.ts";
import { type FoundCase, searchCases } from "../search.ts";
import { casesList, type List, tempbansList } from "./lists.ts";
import { unbanEndpoints } from "./unban.ts";

export const cases: Page = {
  icon: icons.Gavel,
  endpoints: [get(casesList.path, showCases), ...unbanEndpoints(casesList)],
};

export const tempbans: Page = {
  icon: icons.Hourglass,
  endpoints: [get(tempbansList.path, showTempbans), ...unbanEndpoints(tempbansList)],
};

const actions: readonly { value: Action; label: string; tone: Tone }[] = [
  { value: "ban", label: "Ban", tone: "bad" },
  { value: "unban", label: "Unban", tone: "good" },
  { value: "kick", label: "Kick", tone: "bad" },
  { value: "timeout", label: "Timeout", tone: "caution" },
  { value: "warn", label: "Warning", tone: "caution" },
];

const maxSearchLength = 200;
const noMatch = emptyState(
  icons.SearchX,
  "No results",
  "Search for part of a name or reason, a user ID, or a case number such as #12.",
);

async function showCases(ctx: AdminContext, { query }: PageRequest): Promise<View> {
  await assertCanUse(ctx, "cases");
  const text = parseSearch(query);
  const action = actions.find(({ value }) => value === query.get("action"))?.value;
  const found = await searchCases(ctx, { text, action }, parsePageRange(query));
  const rows = found.cases.map((entry) => [
    `#${entry.number}`,
    renderAction(ctx, entry),
    renderMember(ctx, entry),
    markdown(ctx, plain(entry.reason ?? "")),
    html`${renderModerator(ctx, entry)}<small>${dateTime(ctx, entry.createdAt)}</small>`,
    unbanLink(ctx, casesList, entry),
  ]);
  const choices = [{ value: "", label: "All" }, ...actions];
  const filter = selectField({ id: "action", name: "action", label: "Action" }, choices, action ?? "");
  const none = emptyState(
    icons.Gavel,
    "No cases yet",
    "Every ban, kick, timeout and warning is recorded here as a numbered case.",
  );
  return {
    title: "Cases",
    lead: "Every ban, kick, timeout and warning, newest first",
    body: html`${searchForm(ctx, casesList, text, filter)}
      ${table(["Case", "Action", "Member", "Reason", "Moderator", ""], rows, query.size > 0 ? noMatch : none)}
      ${pagination(ctx.href(casesList.path), query, found.total)}`,
  };
}

async function showTempbans(ctx: AdminContext, { query }: PageRequest): Promise<View> {
  await assertCanUse(ctx, "banlist");
  const text = parseSearch(query);
  const found = await searchCases(ctx, { text, tempbans: true }, parsePageRange(query));
  const rows = found.cases.map((entry) => [
    renderMember(ctx, entry),
    entry.expiresAt ? dateTime(ctx, entry.expiresAt) : "",
    markdown(ctx, plain(entry.reason ?? "")),
    html`${renderModerator(ctx, entry)}<small>Case #${entry.number}</small>`,
    unbanLink(ctx, tempbansList, entry),
  ]);
  const none = emptyState(
    icons.Hourglass,
    "No active temporary bans",
    "You can find permanent bans on the Cases page.",
  );
  return {
    title: "Temporary bans",
    lead: "Active temporary bans, starting with the next to expire",
    body: html`${searchForm(ctx, tempbansList, text)}
      ${table(["Member", "Expires", "Reason", "Moderator", ""], rows, query.size > 0 ? noMatch : none)}
      ${pagination(ctx.href(tempbansList.path), query, found.total)}`,
  };
}

function parseSearch(query: URLSearchParams): string {
  return (query.get("q") ?? "").slice(0, maxSearchLength).toWellFormed();
}

function searchForm(ctx: AdminContext, { path }: List, text: string, filter?: Html): Html {
  const more = { type: "search", placeholder: "Name, reason, ID or #12", maxlength: maxSearchLength };
  return html`<form class="search" role="search" action="${ctx.href(path)}">
    ${textField({ id: "q", name: "q", label: "Search" }, text, more)}${filter}${button(html`${icon(icons.Search)}Search`)}
  </form>`;
}

function renderAction({ t }: AdminContext, { action, createdAt, expiresAt }: FoundCase): Html {
  const props = actions.find(({ value }) => value === action);
  const length = expiresAt && html`<small>${t.duration(expiresAt.getTime() - createdAt.getTime())}</small>`;
  return html`${badge(props?.label ?? action, props?.tone)}${length}`;
}

function renderMember({ href }: AdminContext, { userId, userName }: FoundCase): Html {
  const theirs = href(`${casesList.path}?q=${userId}`);
  return html`<a class="name" href="${theirs}">${userName ?? "Unknown"}</a><small>${userId}</small>`;
}

function renderModerator(ctx: AdminContext, { via, moderatorId }: FoundCase): Html | string {
  return via ?? markdown(ctx, mention.user(moderatorId));
}

function unbanLink(
  { href }: AdminContext,
  { path }: List,
  { isActiveBan, userId, userName }: FoundCase,
): Html | string {
  if (!isActiveBan) return "";
  const url = href(`${path}/unban/${userId}`);
  return html`<a class="button" href="${url}" aria-label="Unban ${userName ?? userId}">Unban</a>`;
}

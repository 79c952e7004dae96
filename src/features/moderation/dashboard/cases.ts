import { ApplicationCommandOptionType } from "discord-api-types/v10";
import { plain, snowflake } from "edgewise";
import { canUseCommand, findIdByName } from "edgewise/commands";
import {
  type AdminContext,
  assertCanUse,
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
  table,
  textField,
  type View,
} from "edgewise/dashboard";
import { cases as caseTable } from "../schema.ts";
import { type FoundCase, searchCases } from "../search.ts";
import { caseEndpoints } from "./case.ts";
import { actionStyles, assertCanRead, renderAction, renderModerator, renderTarget } from "./case-parts.ts";
import { casesList, type List, tempbansList } from "./lists.ts";
import { unbanEndpoints } from "./unban.ts";

export const cases: Page = {
  icon: icons.Gavel,
  endpoints: [get(casesList.path, showCases), ...unbanEndpoints(casesList), ...caseEndpoints],
};

export const tempbans: Page = {
  icon: icons.Hourglass,
  endpoints: [get(tempbansList.path, showTempbans), ...unbanEndpoints(tempbansList)],
};

const maxSearchLength = 200;
const noMatch = emptyState(
  icons.SearchX,
  "No results",
  "Search for part of a name or reason, a user ID, or a case number such as #12. For a moderator, enter their full name or ID.",
);

async function showCases(ctx: AdminContext, { query }: PageRequest): Promise<View> {
  await assertCanRead(ctx, "cases");
  const text = parseSearch(query);
  const action = caseTable.action.enumValues.find((value) => value === query.get("action"));
  const moderator = parseSearch(query, "moderator").trim();
  const moderatorId = await findModeratorId(ctx, moderator);
  const found = await searchCases(ctx, { text, action, moderatorId, includeVoided: true }, parsePageRange(query));
  const rows = found.cases.map((entry) => [
    caseLink(ctx, entry),
    renderAction(ctx, entry),
    renderTarget(ctx, entry),
    markdown(ctx, plain(entry.reason ?? "")),
    html`${renderModerator(ctx, entry)}<small>${dateTime(ctx, entry.createdAt)}</small>`,
    unbanLink(ctx, casesList, entry),
  ]);
  const choices = [
    { value: "", label: "All" },
    ...Object.entries(actionStyles).map(([value, { label }]) => ({ value, label })),
  ];
  const more = { type: "search", placeholder: "Name or ID", maxlength: maxSearchLength };
  const filter = html`${textField({ id: "moderator", name: "moderator", label: "Moderator" }, moderator, more)}
    ${selectField({ id: "action", name: "action", label: "Action" }, choices, action ?? "")}`;
  const none = emptyState(
    icons.Gavel,
    "No cases yet",
    "Every ban, kick, timeout and warning is recorded here as a numbered case.",
  );
  return {
    title: "Cases",
    lead: "Every moderation action, newest first. Open a case to edit it or add a note",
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
    renderTarget(ctx, entry),
    entry.expiresAt ? dateTime(ctx, entry.expiresAt) : "",
    markdown(ctx, plain(entry.reason ?? "")),
    html`${renderModerator(ctx, entry)}<small>Case ${caseLink(ctx, entry)}</small>`,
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

function parseSearch(query: URLSearchParams, name = "q"): string {
  return (query.get(name) ?? "").slice(0, maxSearchLength).toWellFormed().replaceAll("\0", "");
}

/** A name that no member has is returned as it is, and so matches no case. */
async function findModeratorId(ctx: AdminContext, text: string): Promise<string | undefined> {
  if (text === "") return undefined;
  const id = snowflake.safeParse(text.replace(/^<@!?|>$/g, "")).data;
  return id ?? (await findIdByName(ctx, ApplicationCommandOptionType.User, text)) ?? text;
}

function caseLink({ href }: AdminContext, { number }: FoundCase): Html {
  return html`<a href="${href(`${casesList.path}/${number}`)}" aria-label="Case ${number}">#${number}</a>`;
}

function searchForm(ctx: AdminContext, { path }: List, text: string, filter?: Html): Html {
  const more = { type: "search", placeholder: "Name, reason, ID or #12", maxlength: maxSearchLength };
  return html`<form class="search" role="search" action="${ctx.href(path)}">
    ${textField({ id: "q", name: "q", label: "Search" }, text, more)}${filter}${button(html`${icon(icons.Search)}Search`)}
  </form>`;
}

function unbanLink(ctx: AdminContext, { path }: List, { isActiveBan, userId, userName }: FoundCase): Html | string {
  if (!isActiveBan || !canUseCommand(ctx, "unban")) return "";
  const url = ctx.href(`${path}/unban/${userId}`);
  return html`<a class="button" href="${url}" aria-label="Unban ${userName ?? userId}">Unban</a>`;
}

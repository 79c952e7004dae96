import type { APIEmbedField } from "discord-api-types/v10";
import {
  colors,
  command,
  createdAt,
  displayName,
  type Guards,
  type MemberContext,
  type Message,
  mention,
  option,
  type Person,
  plainLine,
  reportFailure,
  row,
  type Translate,
  timestamp,
  userCommand,
} from "edgewise";
import { fetchRoleHierarchy, getJoinTime } from "edgewise/members";
import { loadCaseNames } from "../format.ts";
import { historyButton } from "../log-buttons.ts";
import { fetchActivePunishment, getActiveTimeout } from "../punishment.ts";
import type { Action, Case } from "../schema.ts";
import { listCases } from "../search.ts";
import { formatHistoryLine, formatOutageNote } from "../views.ts";

/** As many role mentions as fit in an embed's field. */
const maxRolesShown = 35;
const maxCasesCounted = 1000;

const staffOnly: Guards = { permissions: ["ModerateMembers"], grantedWith: ["userinfo"] };

export const userinfo = command({
  name: "userinfo",
  description: "Show a user's account age, join date, roles and cases",
  synonyms: ["whois", "memberinfo"],
  ...staffOnly,
  private: true,
  tool: { readOnly: true },
  options: { user: option.user("The user to look up") },
  run: (ctx, { user }) => showUser(ctx, user),
});

export const userinfoMenu = userCommand({
  name: "User info",
  description: "Show a user's account age, join date, roles and cases",
  ...staffOnly,
  private: true,
  run: showUser,
});

async function showUser(ctx: MemberContext, user: Person): Promise<Message> {
  const { t } = ctx;
  const [roles, status, { cases, total, isPartial }] = await Promise.all([
    buildRolesField(ctx, user),
    describeStatus(ctx, user),
    listCases(ctx, { userId: user.id }, { offset: 0, limit: maxCasesCounted }),
  ]);
  const [latest] = cases;
  await loadCaseNames(ctx, cases.slice(0, 1));
  const joinedAt = getJoinTime(user);
  const fields = [
    buildDateField(t("Account created"), createdAt(user.id)),
    ...(joinedAt === undefined ? [] : [buildDateField(t("Joined this server"), joinedAt)]),
    ...roles,
    {
      name: t("Cases"),
      value: [summarizeCases(t, cases), isPartial && `-# ${formatOutageNote(ctx)}`].filter(Boolean).join("\n"),
    },
    ...(latest ? [{ name: t("Latest case"), value: formatHistoryLine(ctx, latest) }] : []),
  ];
  const embed = {
    title: plainLine(displayName(user)),
    description: [`${mention.user(user.id)} (${plainLine(user.username)})`, status].filter(Boolean).join("\n"),
    thumbnail: user.avatar ? { url: `https://cdn.discordapp.com/avatars/${user.id}/${user.avatar}.png` } : undefined,
    fields,
    footer: { text: t("User ID: {id}", { id: user.id }) },
    color: colors.neutral,
  };
  const history = row(historyButton.view(ctx, { userId: user.id }, { label: t("History") }));
  return { embeds: [embed], components: total > 0 ? [history] : [] };
}

function buildDateField(name: string, time: number): APIEmbedField {
  return { name, value: `${timestamp(time, "f")} (${timestamp(time)})`, inline: true };
}

async function buildRolesField(ctx: MemberContext, { member }: Person): Promise<APIEmbedField[]> {
  if (!member) return [];
  const { t } = ctx;
  const { server } = await fetchRoleHierarchy(ctx);
  const roles = server.roles.filter(({ id }) => member.roles.includes(id)).sort((a, b) => b.position - a.position);
  const shown = roles.slice(0, maxRolesShown).map(({ id }) => mention.role(id));
  if (roles.length > maxRolesShown) shown.push(t("…and {count} more", { count: roles.length - maxRolesShown }));
  return [{ name: t("Roles"), value: shown.join(" ") || t("None") }];
}

async function describeStatus(ctx: MemberContext, user: Person): Promise<string | undefined> {
  const { t } = ctx;
  if (user.member) {
    const endsAt = getActiveTimeout(user)?.endsAt;
    return endsAt ? t("Timed out until {end}.", { end: timestamp(endsAt, "f") }) : undefined;
  }
  // Reading bans takes the Ban Members permission, which the rest of this command doesn't need.
  const ban = await fetchActivePunishment(ctx, "ban", user).catch((error: unknown) => void reportFailure(ctx, error));
  if (!ban) return t("Not in this server.");
  return ban.endsAt === null ? t("Banned permanently.") : t("Banned until {end}.", { end: timestamp(ban.endsAt, "f") });
}

function summarizeCases(t: Translate, cases: readonly Case[]): string {
  const byAction = Map.groupBy(cases, ({ action }) => action);
  const describe = (action: Action, format: (count: number) => string): string[] => {
    const count = byAction.get(action)?.length;
    return count ? [format(count)] : [];
  };
  const counts = [
    ...describe("warn", (count) => t.plural(count, "{count} warning", "{count} warnings")),
    ...describe("timeout", (count) => t.plural(count, "{count} timeout", "{count} timeouts")),
    ...describe("kick", (count) => t.plural(count, "{count} kick", "{count} kicks")),
    ...describe("ban", (count) => t.plural(count, "{count} ban", "{count} bans")),
  ];
  return counts.join(" · ") || t("No warnings, timeouts, kicks or bans.");
}

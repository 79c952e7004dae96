import { colors, type GuildContext, type Message, plainLine, timestamp, type ViewContext } from "edgewise";
import type { RoleHierarchy } from "edgewise/members";
import { buildButtons } from "./components.ts";
import type { Removal } from "./roles.ts";
import { limitSettings } from "./settings.ts";
import { type Suspension, suspensions } from "./store.ts";
import type { Action, Kind } from "./tally.ts";

/** What came of removing someone's roles. It is missing if the owner only wants alerts. */
export type Response = Removal | { readonly problem: string } | undefined;

export function describeBurst({ t, settings }: GuildContext, user: string, { kind, count, at }: Action): string {
  const deeds: Record<Kind, string> = {
    channels: t.plural(count, "{user} deleted {count} channel.", "{user} deleted {count} channels.", { user }),
    roles: t.plural(count, "{user} deleted {count} role.", "{user} deleted {count} roles.", { user }),
    webhooks: t.plural(count, "{user} deleted {count} webhook.", "{user} deleted {count} webhooks.", { user }),
    members: t.plural(
      count,
      "{user} banned, kicked or pruned {count} member.",
      "{user} banned, kicked or pruned {count} members.",
      { user },
    ),
  };
  const limits = settings.get(limitSettings);
  const limit = t("They reached the limit of {limit} within {period} {when}.", {
    limit: limits[kind],
    period: { duration: limits.period },
    when: timestamp(at),
  });
  const tip = kind === "members" ? `\n${t("To reverse their bans, use `/undo`.")}` : "";
  return `${deeds[kind]} ${limit}${tip}`;
}

export function buildAlert(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  actorId: string,
  summary: string,
  response: Response,
): Message {
  const suspension = suspensions.get(ctx, actorId);
  const lines = describeResponse(ctx, hierarchy, response, suspension);
  const title = ctx.t("🚨 Anti-nuke alert");
  return {
    embeds: [{ title, description: [summary, ...lines].join("\n"), color: colors.bad }],
    components: suspension && buildButtons(ctx, actorId, suspension.name),
  };
}

function describeResponse(
  ctx: ViewContext,
  hierarchy: RoleHierarchy,
  response: Response,
  suspension?: Suspension,
): string[] {
  const { t } = ctx;
  if (!response) return [t("I haven't changed their roles, because anti-nuke is set to alert only.")];
  if ("problem" in response) return [t("⚠️ I couldn't stop them. {problem}", { problem: response.problem })];
  const { outcome, remaining } = response;
  if (outcome === "gone") return [t("They're no longer in this server.")];
  if (outcome === "kicked") return [t("I couldn't remove all of this bot's permissions, so I kicked it.")];
  const lines = suspension ? describeSuspension(ctx, hierarchy, suspension) : [];
  if (remaining.length > 0) {
    const roles = listRoleNames(hierarchy, remaining);
    lines.push(
      t(
        "⚠️ **They can still do damage** with {roles}, which is above my role or has permissions that I can't remove. Remove it or kick them yourself.",
        { roles },
      ),
    );
  }
  return lines.length > 0
    ? lines
    : [t("They have no staff roles for me to remove. Check the permissions of @everyone and of your channels.")];
}

export function describeSuspension(
  { t }: ViewContext,
  hierarchy: RoleHierarchy,
  { roleIds, permissions }: Suspension,
): string[] {
  const [removed, edited] = [listRoleNames(hierarchy, roleIds), listRoleNames(hierarchy, Object.keys(permissions))];
  return [
    ...(removed.list.length > 0 ? [t("I removed these roles: {roles}.", { roles: removed })] : []),
    ...(edited.list.length > 0 ? [t("I removed dangerous permissions from {roles}.", { roles: edited })] : []),
  ];
}

/** Names rather than mentions, which a DM can't show. */
function listRoleNames({ server }: RoleHierarchy, roleIds: readonly string[]): { list: string[] } {
  return { list: server.roles.filter(({ id }) => roleIds.includes(id)).map(({ name }) => `**${plainLine(name)}**`) };
}

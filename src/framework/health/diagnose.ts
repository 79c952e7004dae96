import { getRequiredPermissions } from "../commands/registration.ts";
import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import type { Feature } from "../feature.ts";
import { inspectValues } from "../forms/values.ts";
import { refreshRoleHierarchy } from "../guards/fetch-hierarchy.ts";
import { computePermissions, findMissingPermissions, type Permission } from "../guards/permissions.ts";
import { findHighestRole, isAbove, type RoleHierarchy } from "../guards/role-hierarchy.ts";
import { findRoleProblems } from "../members/role-uses.ts";
import { plainLine } from "../text/markdown.ts";

/** Lists what would stop the enabled features from working in this server. Each message includes the fix. */
export async function diagnose(ctx: GuildContext): Promise<string[]> {
  try {
    await ctx.settings.load();
    const hierarchy = await refreshRoleHierarchy(ctx);
    const features = ctx.bot.features.filter((feature) => ctx.settings.isOn(feature));
    const problems = [...(await findRoleProblems(ctx, hierarchy)), ...findRoleOrderProblems(ctx, hierarchy)];
    for (const feature of features) {
      const missing = findMissingPermissions(
        computePermissions(hierarchy.server, hierarchy.bot),
        getRequiredPermissions([feature]).filter((permission) => !isOptional(feature, permission)),
      );
      if (missing.length > 0) {
        problems.push(
          ctx.t("{feature} requires {permissions}. Update my role's permissions in Server Settings → Roles.", {
            feature: ctx.t.declared(feature.title),
            permissions: { permissions: missing },
          }),
        );
      }
      try {
        feature.inspect?.(ctx);
      } catch (error) {
        problems.push(reportFailure(ctx, error));
      }
    }
    return [...problems, ...(await findSettingsProblems(ctx))];
  } catch (error) {
    return [reportFailure(ctx, error)];
  }
}

/** Lists the enabled features' settings that no longer work, such as a channel or role that has been deleted. */
export async function findSettingsProblems(ctx: GuildContext): Promise<string[]> {
  const features = ctx.bot.features.filter((feature) => ctx.settings.isOn(feature));
  const problems: string[] = [];
  for (const section of features.flatMap(({ settings = [] }) => settings)) {
    const found = await inspectValues(ctx, section.schema, ctx.settings.get(section));
    problems.push(...found.map((problem) => `${ctx.t.declared(section.title)} → ${problem}`));
  }
  return problems;
}

function isOptional({ optionalPermissions = [] }: Feature, permission: Permission): boolean {
  return optionalPermissions.some((optional) => optional.permission === permission);
}

/** It is normal for staff roles to be above the bot's. An ordinary role there stops it from acting on those members. */
function findRoleOrderProblems({ t }: GuildContext, { server, bot }: RoleHierarchy): string[] {
  const staffPermissions = ["BanMembers", "KickMembers", "ModerateMembers", "ManageGuild", "ManageRoles"] as const;
  const botRole = findHighestRole(server, bot);
  const rolesAbove = server.roles
    .filter((role) => role.id !== server.id && !role.managed && isAbove(role, botRole))
    .filter(
      (role) => findMissingPermissions(BigInt(role.permissions), staffPermissions).length === staffPermissions.length,
    )
    .map(({ name }) => plainLine(name));
  if (rolesAbove.length === 0) return [];
  return [
    t("I can't moderate members who have {roles}. In Server Settings → Roles, move my role higher.", {
      roles: { list: rolesAbove },
    }),
  ];
}

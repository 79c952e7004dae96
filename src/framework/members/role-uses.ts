import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import type { Feature } from "../feature.ts";
import { listFields } from "../forms/control.ts";
import { fetchRoleHierarchy, type RoleHierarchy, staffRoleError } from "../guards/role-hierarchy.ts";
import type { SectionValues } from "../settings/merge.ts";
import { plainLine } from "../text/markdown.ts";

// Each feature declares how hard its roles are to get, so that conflicts are found without features knowing each other.

/**
 * What it takes to get a role:
 * - `open`: nothing but joining or asking, as with a role menu
 * - `earned`: time or activity, as with a level reward
 * - `proof`: something that was verified, such as an email address or a donation
 * - `staff`: an admin's choice. The bot never gives it, but trusts those who have it
 */
export type RoleAccess = "open" | "earned" | "proof" | "staff";

/** A role that a feature gives out or relies on. */
export interface RoleUse {
  readonly roleId: string;
  readonly access: RoleAccess;
  /** Where an admin finds it, as translated markdown, such as `Role menus → Colors`. */
  readonly source: string;
}

/** Settings that are about to be saved, by section ID. */
type PendingSettings = Readonly<Record<string, SectionValues>>;

const strictness: Record<RoleAccess, number> = { open: 0, earned: 1, proof: 2, staff: 3 };

/** Warns about each of these roles that is reserved in one place and easier to get in another. It never throws. */
export async function roleWarnings(
  ctx: GuildContext,
  roleIds: readonly string[],
  pending: PendingSettings = {},
): Promise<string[]> {
  if (roleIds.length === 0) return [];
  const uses = (await listAllUses(ctx, pending)).filter(({ roleId }) => roleIds.includes(roleId));
  const conflicts = findConflicts(uses);
  if (conflicts.length === 0) return [];
  const hierarchy = await fetchRoleHierarchy(ctx).catch((error: unknown) => void reportFailure(ctx, error));
  return hierarchy ? describeConflicts(ctx, hierarchy, conflicts) : [];
}

/** `roleWarnings` for all the roles of these features. Show them once their settings are saved or switched on. */
export async function featureRoleWarnings(
  ctx: GuildContext,
  features: readonly Feature[],
  pending: PendingSettings = {},
): Promise<string[]> {
  const uses = await Promise.all(features.map((feature) => listUses(ctx, feature, pending)));
  const roleIds = uses.flat().map(({ roleId }) => roleId);
  return roleWarnings(ctx, roleIds, pending);
}

/** Every staff role that is set to be given out, and every conflict, each with its fix. */
export async function findRoleProblems(ctx: GuildContext, known?: RoleHierarchy): Promise<string[]> {
  const uses = await listAllUses(ctx, {});
  if (uses.length === 0) return [];
  const hierarchy = known ?? (await fetchRoleHierarchy(ctx));
  const staffRoles = uses.flatMap(({ roleId, access, source }) => {
    const error = access === "staff" ? undefined : staffRoleError(hierarchy, roleId);
    return error ? [`**${source}**: ${reportFailure(ctx, error)}`] : [];
  });
  return [...new Set(staffRoles), ...describeConflicts(ctx, hierarchy, findConflicts(uses))];
}

/** Where members can get this role more easily than `access` allows, if anywhere, such as `Role menus → Colors`. */
export async function findEasierSource(
  ctx: GuildContext,
  roleId: string,
  access: RoleAccess,
): Promise<string | undefined> {
  const uses = await listAllUses(ctx, {});
  return uses.find((use) => use.roleId === roleId && strictness[use.access] < strictness[access])?.source;
}

async function listAllUses(ctx: GuildContext, pending: PendingSettings): Promise<RoleUse[]> {
  return (await Promise.all(ctx.bot.features.map((feature) => listUses(ctx, feature, pending)))).flat();
}

async function listUses(ctx: GuildContext, feature: Feature, pending: PendingSettings): Promise<RoleUse[]> {
  const { t, settings } = ctx;
  if (!settings.isSwitchedOn(feature)) return [];
  const inSettings = (feature.settings ?? []).flatMap((section) => {
    const values = pending[section.id] ?? settings.get(section);
    return listFields(section.schema).flatMap(({ key, control }) => {
      const { roles } = control;
      if (!roles || values[key] === undefined) return [];
      const source = `${t.declared(section.title)} → ${t.declared(control.label)}`;
      return roles.ids(values[key]).map((roleId) => ({ roleId, access: roles.access, source }));
    });
  });
  try {
    return [...inSettings, ...((settings.isOn(feature) && (await feature.roles?.(ctx))) || [])];
  } catch (error) {
    reportFailure(ctx, error);
    return inSettings;
  }
}

interface Conflict {
  readonly reserved: RoleUse;
  readonly bypass: RoleUse;
}

function findConflicts(uses: readonly RoleUse[]): Conflict[] {
  return [...Map.groupBy(uses, ({ roleId }) => roleId).values()].flatMap((group) => {
    const reserved = group.reduce((a, b) => (strictness[b.access] > strictness[a.access] ? b : a));
    return group.filter(({ access }) => access !== reserved.access).map((bypass) => ({ reserved, bypass }));
  });
}

function describeConflicts({ t }: GuildContext, { server }: RoleHierarchy, conflicts: readonly Conflict[]): string[] {
  const warnings = conflicts.flatMap(({ reserved, bypass }) => {
    const role = server.roles.find(({ id }) => id === reserved.roleId);
    if (!role) return [];
    return t(
      "{role} should only be given through **{reserved}**, but members can also get it through **{bypass}**. Choose a different role for one of the two.",
      { role: plainLine(role.name), reserved: reserved.source, bypass: bypass.source },
    );
  });
  return [...new Set(warnings)];
}

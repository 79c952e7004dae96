import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import { computePermissions, findMissingPermissions, type Permission } from "../guards/permissions.ts";
import { fetchRoleHierarchy } from "../guards/role-hierarchy.ts";

/** A permission that only part of a feature needs. The install link asks for it, but lacking it is not a fault. */
export interface OptionalPermission {
  readonly permission: Permission;
  /** What it makes possible, such as "Locking channels". */
  readonly purpose: string;
  /** Return false while this server has no use for it, so that its admins aren't asked for it. */
  isWanted?(ctx: Pick<GuildContext, "settings">): boolean;
}

/**
 * Tells admins which optional permissions the bot lacks in this server, and what each one is for. It never throws,
 * because the checks that it is shown with already report an outage.
 */
export async function listPermissionTips(ctx: GuildContext): Promise<string[]> {
  try {
    await ctx.settings.load();
    return await buildTips(ctx);
  } catch (error) {
    reportFailure(ctx, error);
    return [];
  }
}

async function buildTips(ctx: GuildContext): Promise<string[]> {
  const { t, settings } = ctx;
  const wanted = ctx.bot.features
    .filter((feature) => settings.isOn(feature))
    .flatMap(({ optionalPermissions = [] }) => optionalPermissions)
    .filter((optional) => optional.isWanted?.(ctx) ?? true);
  if (wanted.length === 0) return [];
  const { server, bot } = await fetchRoleHierarchy(ctx);
  const granted = computePermissions(server, bot);
  const missing = wanted.filter(({ permission }) => findMissingPermissions(granted, [permission]).length > 0);
  return [...Map.groupBy(missing, ({ purpose }) => purpose)].map(([purpose, group]) =>
    t("{purpose}: to use this, give my role {permissions} in Server Settings → Roles.", {
      purpose: t.declared(purpose),
      permissions: { permissions: group.map(({ permission }) => permission) },
    }),
  );
}

import type { GuildContext, MemberContext } from "../context.ts";
import type { Person } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { findMissingPermissions, isTimedOut, type Permission } from "./permissions.ts";

/** Lets the members of a role use commands without holding the Discord permissions that those commands declare. */
export interface CommandGrant {
  readonly roleId: string;
  /** Qualified names, such as `ban` or `case view`. The name of a group covers all of its subcommands. */
  readonly commands: readonly string[];
}

type GrantContext = Pick<GuildContext, "bot" | "settings">;

/** Includes the grants of features that are turned off, because their roles regain that power once they are back on. */
export function listGrants(ctx: GrantContext): CommandGrant[] {
  return ctx.bot.features.flatMap((feature) => feature.grants?.(ctx) ?? []);
}

/** The roles that have been granted commands. The bot never assigns these automatically or on a member's request. */
export function listStaffRoleIds(ctx: GrantContext): string[] {
  return listGrants(ctx).map(({ roleId }) => roleId);
}

/** Whether a granted name, which may be a group's, covers the command with this qualified name. */
export function coversCommand(granted: string, name: string): boolean {
  return name === granted || name.startsWith(`${granted} `);
}

/** Whether one of the member's roles has been granted the command with this qualified name. */
export function hasCommandGrant(ctx: GrantContext, person: Person, name: string): boolean {
  return listGrantedCommands(ctx, person).some((granted) => coversCommand(granted, name));
}

/** Whether one of the member's roles has been granted any command. */
export function hasStaffRole(ctx: GrantContext, person: Person): boolean {
  return listGrantedCommands(ctx, person).length > 0;
}

/** Like permissions, grants don't apply during a timeout. */
function listGrantedCommands(ctx: GrantContext, { member }: Person): string[] {
  if (!member || isTimedOut(member)) return [];
  return listGrants(ctx).flatMap(({ roleId, commands }) => (member.roles.includes(roleId) ? commands : []));
}

/**
 * Whether the member may do what a command does, because they have either its permissions or a role that was granted
 * it. It makes no API call, and skips the command's other guards.
 *
 * @example
 * const buttons = canUseCommand(ctx, "ban") ? [banButton] : [];
 */
export function canUseCommand(ctx: MemberContext, name: string): boolean {
  return findMissingForCommand(ctx, name).length === 0;
}

/** Like `canUseCommand`, but throws a `UserError` that names the missing permissions. */
export function assertCanUseCommand(ctx: MemberContext, name: string): void {
  const permissions = findMissingForCommand(ctx, name);
  if (permissions.length > 0)
    throw new UserError("You need {permissions} to do that.", { permissions: { permissions } });
}

function findMissingForCommand(ctx: MemberContext, name: string): Permission[] {
  const route = ctx.bot.commands.get(name);
  if (!route) throw new Error(`No feature has the command ${name}`);
  if (hasCommandGrant(ctx, ctx.user, name)) return [];
  const needed = new Set(route.guards.flatMap(({ permissions = [] }) => permissions));
  return findMissingPermissions(ctx.permissions, [...needed], ctx.channel);
}

import type { APIOverwrite } from "discord-api-types/v10";
import type { MemberContext } from "../context.ts";
import { type Channel, getChannelLocation, isMember, type Person, type Role } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { mention, plainLine } from "../text/markdown.ts";
import { checkRoleHierarchy, fetchRoleHierarchy, type RoleHierarchy, refreshRoleHierarchy } from "./fetch-hierarchy.ts";
import {
  computePermissions,
  findMissingPermissions,
  type Permission,
  type ServerRoles,
  toPermissionBits,
} from "./permissions.ts";

export { fetchRoleHierarchy, fetchRoleHierarchyForRun, type RoleHierarchy } from "./fetch-hierarchy.ts";

/** Ignores channel overwrites. In a channel, the Manage Roles bit means Manage Permissions, which is not the same. */
export async function hasServerPermission(ctx: MemberContext, permission: Permission): Promise<boolean> {
  if (findMissingPermissions(ctx.permissions, ["Administrator"]).length === 0) return true;
  const isGranted = ({ server }: RoleHierarchy): boolean =>
    findMissingPermissions(computePermissions(server, ctx.user), [permission]).length === 0;
  const hierarchy = await fetchRoleHierarchy(ctx);
  return isGranted(hierarchy) || (hierarchy.isCached === true && isGranted(await refreshRoleHierarchy(ctx)));
}

/** Throws a `UserError` unless the caller owns the server. It can serve as a `check` guard. */
export async function assertServerOwner(ctx: MemberContext): Promise<void> {
  await checkRoleHierarchy(ctx, ({ server }) => {
    if (server.owner_id !== ctx.user.id) throw new UserError("Only the server owner can do that.");
  });
}

/** Throws if there is an actor and they lack these permissions, so that nobody gains any by going through the bot. */
export function assertActorHasPermissions(
  { server }: RoleHierarchy,
  actor: Person | undefined,
  needed: readonly Permission[],
  overwrites?: readonly APIOverwrite[],
): void {
  if (!isMember(actor)) return;
  const missing = findMissingPermissions(computePermissions(server, actor, overwrites), needed);
  if (missing.length > 0)
    throw new UserError("You need {permissions} to do that.", { permissions: { permissions: missing } });
}

/** Discord's order: by position, and among equals the older role is higher. */
export function isAbove(role: Role | undefined, other: Role | undefined): boolean {
  if (!role || !other) return role !== undefined;
  return role.position === other.position ? BigInt(role.id) < BigInt(other.id) : role.position > other.position;
}

/** Returns `undefined` for someone with no roles. */
export function findHighestRole(server: ServerRoles, { member }: Person): Role | undefined {
  return server.roles
    .filter(({ id }) => member?.roles.includes(id))
    .reduce<Role | undefined>((top, role) => (isAbove(role, top) ? role : top), undefined);
}

/** Throws unless the actor, if there is one, ranks above the target. With `botActs`, the bot must too. */
export function assertOutranks(
  { server, bot }: RoleHierarchy,
  target: Person,
  actor: Person | undefined,
  { botActs } = { botActs: true },
): void {
  if (target.id === actor?.id) throw new UserError("You can't do that to yourself.");
  if (target.id === bot.id) throw new UserError("I can't do that to myself.");
  if (target.id === server.owner_id) throw new UserError("That action can't be used on the server owner.");
  if (!target.member) return;

  const user = mention.user(target.id);
  const targetRole = findHighestRole(server, target);
  if (actor && actor.id !== server.owner_id && !isAbove(findHighestRole(server, actor), targetRole)) {
    throw new UserError(
      "You can't do that to {user} because their highest role is equal to or above yours. Ask someone with a higher role.",
      { user },
    );
  }
  if (botActs && !isAbove(findHighestRole(server, bot), targetRole)) throw botRoleTooLowError(targetRole);
}

/** False once the role has been deleted. */
export function roleExists({ server }: RoleHierarchy, roleId: string): boolean {
  return server.roles.some(({ id }) => id === roleId);
}

/** Whether the bot's rank lets it add and remove this role. */
export function canManageRole({ server, bot }: RoleHierarchy, roleId: string): boolean {
  const role = server.roles.find(({ id }) => id === roleId);
  return role !== undefined && role.id !== server.id && !role.managed && isAbove(findHighestRole(server, bot), role);
}

/** Throws if the bot can't assign the role, or if the actor could not assign it themselves. */
export function assertGrantable({ server, bot }: RoleHierarchy, roleId: string, actor?: Person): void {
  const role = server.roles.find(({ id }) => id === roleId);
  if (!role) throw new UserError("That role no longer exists. Choose another one.");
  if (role.id === server.id || role.managed) {
    throw new UserError(
      "{role} is managed by Discord or an integration, so it can't be assigned. Choose another role.",
      {
        role: plainLine(role.name),
      },
    );
  }
  if (isMember(actor) && actor.id !== server.owner_id) {
    const mayManage = findMissingPermissions(computePermissions(server, actor), ["ManageRoles"]);
    if (mayManage.length > 0 || !isAbove(findHighestRole(server, actor), role)) {
      throw new UserError("To assign {role}, you need the Manage Roles permission and a role above it.", {
        role: plainLine(role.name),
      });
    }
  }
  assertBotHasPermissions(computePermissions(server, bot), ["ManageRoles"]);
  if (!isAbove(findHighestRole(server, bot), role)) throw botRoleTooLowError(role);
}

/** A role that adds any of these is a staff role, which only a person may give. */
const staffPermissions: readonly Permission[] = [
  "Administrator",
  "ManageGuild",
  "ManageRoles",
  "ManageChannels",
  "ManageMessages",
  "ManageThreads",
  "ManageWebhooks",
  "ManageNicknames",
  "ManageEvents",
  "ManageGuildExpressions",
  "BanMembers",
  "KickMembers",
  "ModerateMembers",
  "MuteMembers",
  "DeafenMembers",
  "MoveMembers",
  "MentionEveryone",
  "ViewAuditLog",
];

function listStaffPermissions({ server }: RoleHierarchy, roleId: string): Permission[] {
  const getBits = (id: string): bigint => BigInt(server.roles.find((role) => role.id === id)?.permissions ?? 0);
  // A new role starts with the permissions of @everyone, so those don't count.
  const gained = getBits(roleId) & ~getBits(server.id);
  return staffPermissions.filter((permission) => gained & toPermissionBits([permission]));
}

/** Whether the role was granted commands, or has a moderation or management permission that @everyone lacks. */
export function isStaffRole(hierarchy: RoleHierarchy, roleId: string): boolean {
  return listStaffPermissions(hierarchy, roleId).length > 0 || (hierarchy.staffRoleIds ?? []).includes(roleId);
}

function grantedRoleError({ server, staffRoleIds = [] }: RoleHierarchy, roleId: string): UserError | undefined {
  const role = server.roles.find(({ id }) => id === roleId);
  if (!role || !staffRoleIds.includes(roleId)) return undefined;
  return new UserError(
    "{role} is a staff role that can use moderation commands, so only a person can assign it. An admin can change that in `/config`.",
    { role: plainLine(role.name) },
  );
}

/** Why this role must not be given automatically, if it is a staff role. */
export function staffRoleError(hierarchy: RoleHierarchy, roleId: string): UserError | undefined {
  const role = hierarchy.server.roles.find(({ id }) => id === roleId);
  const permissions = listStaffPermissions(hierarchy, roleId);
  if (!role || permissions.length === 0) return grantedRoleError(hierarchy, roleId);
  return new UserError(
    "{role} has staff permissions ({permissions}), so I won't assign it automatically. An admin can remove those permissions or choose another role.",
    { role: plainLine(role.name), permissions: { permissions } },
  );
}

/**
 * For a role that the bot gives with no moderator deciding each time: refuses a staff role, and what `assertGrantable`
 * refuses. Check when it is saved and again when it is given, because a role can gain permissions in between.
 */
export function assertAutoAssignable(hierarchy: RoleHierarchy, roleId: string, actor?: Person): void {
  assertGrantable(hierarchy, roleId, actor);
  const error = staffRoleError(hierarchy, roleId);
  if (error) throw error;
}

/** The same check, worded for a role that members choose themselves. */
export function assertSelfAssignable(hierarchy: RoleHierarchy, roleId: string, actor?: Person): void {
  assertGrantable(hierarchy, roleId, actor);
  const error = grantedRoleError(hierarchy, roleId);
  if (error) throw error;
  const powers = listStaffPermissions(hierarchy, roleId);
  if (powers.length === 0) return;
  throw new UserError(
    "{role} has staff permissions ({powers}), so members can't assign it to themselves. An admin needs to remove those permissions first.",
    {
      role: mention.role(roleId),
      powers: { permissions: powers },
    },
  );
}

/** Throws a `UserError` that names the permissions the bot is missing, and says where to grant them. */
export function assertBotHasPermissions(
  granted: bigint,
  needed: readonly Permission[] | undefined,
  channel?: Channel,
): void {
  const missing = findMissingPermissions(granted, needed, channel);
  if (missing.length === 0) return;
  const permissions = { permissions: missing };
  if (!channel?.id) {
    throw new UserError("I'm missing {permissions}. An admin can update my role in Server Settings → Roles.", {
      permissions,
    });
  }
  throw new UserError(
    "I'm missing {permissions} in {channel}. Check my role's permissions and the channel's permission overrides.",
    {
      permissions,
      // A thread has no overrides of its own.
      channel: mention.channel(getChannelLocation(channel).parentId ?? channel.id),
    },
  );
}

function botRoleTooLowError(role: Role | undefined): UserError {
  return new UserError("My role is too low to do that. In Server Settings → Roles, move my role above {role}.", {
    role: plainLine(role?.name ?? "@everyone"),
  });
}

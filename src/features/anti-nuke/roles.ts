import { changeRoles, type GuildContext, type Member, type Role, UserError, withServerLocale } from "edgewise";
import {
  assertBotHasPermissions,
  assertOutranks,
  canManageRole,
  computePermissions,
  fetchMember,
  findHighestRole,
  isAbove,
  isStaffRole,
  type RoleHierarchy,
  refreshRoleHierarchy,
  roleExists,
  toPermissionBits,
  withRolesLock,
} from "edgewise/members";
import { antiNukeSettings } from "./settings.ts";
import { forgive, type Suspension, suspensions } from "./store.ts";

/** What a bot's own role loses. */
const dangerousPermissions = toPermissionBits([
  "Administrator",
  "ManageGuild",
  "ManageRoles",
  "ManageChannels",
  "ManageWebhooks",
  "ManageMessages",
  "ManageThreads",
  "ManageGuildExpressions",
  "BanMembers",
  "KickMembers",
  "ModerateMembers",
  "MentionEveryone",
]);

export interface Removal {
  /** The dangerous roles that they still have. */
  readonly remaining: readonly string[];
  readonly outcome?: "gone" | "kicked";
}

/** Takes away what the bot's rank and permissions allow, and records it first. It is safe to repeat. */
export function removeDangerousRoles(ctx: GuildContext, userId: string, { isRepeat = false } = {}): Promise<Removal> {
  return withRolesLock(ctx, userId, async () => {
    const [user, hierarchy] = await Promise.all([fetchMember(ctx, userId), refreshRoleHierarchy(ctx)]);
    if (!user) return { remaining: [], outcome: "gone" };
    const known = suspensions.get(ctx, userId);
    // The owner may have restored their roles while this waited for the lock.
    if (isRepeat && (!known || known.isLifted)) return { remaining: [] };
    const { server, bot } = hierarchy;
    const ownPermissions = computePermissions(server, bot);
    assertBotHasPermissions(ownPermissions, ["ManageRoles"]);

    const roles = server.roles.filter(({ id }) => user.member.roles.includes(id) && isStaffRole(hierarchy, id));
    const roleIds = roles.map(({ id }) => id).filter((id) => canManageRole(hierarchy, id));
    const getEditableBits = (role: Role): bigint =>
      // A human's managed role, such as Server Booster, is shared with others.
      user.bot && role.managed && isAbove(findHighestRole(server, bot), role)
        ? BigInt(role.permissions) & dangerousPermissions & ownPermissions
        : 0n;
    const edited = roles.filter((role) => getEditableBits(role) !== 0n);
    // What someone else gave them since isn't recorded, so that the owner restores only what they had.
    if (roleIds.length + edited.length > 0 && !isRepeat) {
      const permissions = edited.map((role) => [
        role.id,
        String(getEditableBits(role) | BigInt(known?.permissions[role.id] ?? 0)),
      ]);
      suspensions.set(ctx, userId, {
        name: user.username,
        since: Date.now(),
        roleIds: [...new Set([...(known?.roleIds ?? []), ...roleIds])],
        permissions: { ...known?.permissions, ...Object.fromEntries(permissions) },
      });
    }

    const reason = ctx.t("Anti-nuke");
    await changeRoles(ctx, userId, { remove: roleIds }, { reason, by: "restriction", atomic: true, hierarchy });
    for (const role of edited)
      await setPermissions(ctx, role, BigInt(role.permissions) & ~getEditableBits(role), reason);

    const remaining = roles
      .filter(
        (role) =>
          !roleIds.includes(role.id) && BigInt(role.permissions) & dangerousPermissions & ~getEditableBits(role),
      )
      .map(({ id }) => id);
    if (remaining.length === 0 || !user.bot || !ctx.settings.get(antiNukeSettings).kickBots) return { remaining };
    await kickBot(ctx, hierarchy, user, reason);
    return { remaining: [], outcome: "kicked" };
  });
}

async function kickBot(ctx: GuildContext, hierarchy: RoleHierarchy, user: Member, reason: string): Promise<void> {
  assertOutranks(hierarchy, user, undefined);
  assertBotHasPermissions(computePermissions(hierarchy.server, hierarchy.bot), ["KickMembers"]);
  await ctx.discord.guilds.removeMember(ctx.guildId, user.id, { reason });
  // Discord deletes a bot's role when it leaves.
  suspensions.delete(ctx, user.id);
}

/** Gives back whatever still exists, and closes the suspension. If it throws, the owner can try again. */
export function restoreRoles(ctx: GuildContext, userId: string): Promise<void> {
  return withRolesLock(ctx, userId, async () => {
    const { roleIds, permissions } = requireSuspension(ctx, userId);
    const hierarchy = await refreshRoleHierarchy(ctx);
    const reason = withServerLocale(ctx).t("Restored by the server owner");
    const add = roleIds.filter((id) => roleExists(hierarchy, id));
    await changeRoles(ctx, userId, { add }, { reason, by: "staff", atomic: true, hierarchy });
    for (const role of hierarchy.server.roles) {
      const bits = permissions[role.id];
      if (bits) await setPermissions(ctx, role, BigInt(role.permissions) | BigInt(bits), reason);
    }
    closeSuspension(ctx, userId);
  });
}

export function closeSuspension(ctx: GuildContext, userId: string): void {
  suspensions.delete(ctx, userId);
  forgive(ctx, userId, Date.now());
}

export function requireSuspension(ctx: GuildContext, userId: string): Suspension {
  const suspension = suspensions.get(ctx, userId);
  if (!suspension) throw new UserError("You've already dealt with this alert.");
  return suspension;
}

async function setPermissions(ctx: GuildContext, { id }: Role, bits: bigint, reason: string): Promise<void> {
  await ctx.discord.guilds.editRole(ctx.guildId, id, { permissions: String(bits) }, { reason });
}

import type { Member, Role } from "../entities.ts";
import type { Interaction } from "../interactions/interaction.ts";
import type { HierarchyData } from "./hierarchy-cache.ts";
import { computePermissions, findMissingPermissions, type ServerRoles, toPermissionBits } from "./permissions.ts";

/** An interaction reports permissions in its channel. No overwrite can change these, so they can be compared. */
const comparable = toPermissionBits(["Administrator", "ManageGuild", "BanMembers", "KickMembers", "ModerateMembers"]);

/** Whether the roles and permissions that Discord sent with an interaction prove that the hierarchy is out of date. */
export function contradictsHierarchy({ server, bot }: HierarchyData, interaction: Interaction): boolean {
  const { member, user, data, app_permissions } = interaction;
  if (!member) return false;
  const known = new Map(server.roles.map((role) => [role.id, role]));
  const members = [member, ...Object.values(data.resolved?.members ?? {})];
  return (
    members.some(({ roles }) => roles.some((id) => !known.has(id))) ||
    Object.values(data.resolved?.roles ?? {}).some((role) => hasChanged(known.get(role.id), role)) ||
    permissionsDiffer(server, { id: user.id, member }, BigInt(member.permissions)) ||
    permissionsDiffer(server, bot, BigInt(app_permissions))
  );
}

function hasChanged(cached: Role | undefined, current: Role): boolean {
  return cached?.position !== current.position || cached.permissions !== current.permissions;
}

function permissionsDiffer(server: ServerRoles, member: Pick<Member, "id" | "member">, reported: bigint): boolean {
  // In a channel that someone can't see, Discord may report no permissions at all.
  if (findMissingPermissions(reported, ["ViewChannel"]).length > 0) return false;
  return ((computePermissions(server, member) ^ reported) & comparable) !== 0n;
}

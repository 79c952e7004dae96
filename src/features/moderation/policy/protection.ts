import { type GuildContext, mention, type Person, UserError } from "edgewise";
import { isStaffRole, listStaffRoleIds, type RoleHierarchy } from "edgewise/members";
import { staffSettings } from "./settings.ts";

function findProtectedRole({ settings }: GuildContext, { member }: Person): string | undefined {
  return settings.get(staffSettings).protectedRoles.find((roleId) => member?.roles.includes(roleId));
}

/** Whether the member has a role that the bot never punishes. */
export function isProtected(ctx: GuildContext, person: Person): boolean {
  return findProtectedRole(ctx, person) !== undefined;
}

export function assertNotProtected(ctx: GuildContext, person: Person): void {
  const roleId = findProtectedRole(ctx, person);
  if (roleId === undefined) return;
  throw new UserError(
    "{user} has the protected role {role}, so I can't punish them. An admin can change that in `/config`.",
    {
      user: mention.user(person.id),
      role: mention.role(roleId),
    },
  );
}

/** Whether the member owns the server, or has a role with moderation permissions or with granted commands. */
export function isStaff(ctx: GuildContext, hierarchy: RoleHierarchy, { id, member }: Person): boolean {
  if (id === hierarchy.server.owner_id) return true;
  const granted = listStaffRoleIds(ctx);
  return member?.roles.some((roleId) => granted.includes(roleId) || isStaffRole(hierarchy, roleId)) ?? false;
}

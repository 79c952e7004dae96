import type { GuildContext, Person } from "edgewise";
import type { RoleHierarchy } from "edgewise/members";
import { isStaff } from "../moderation/index.ts";
import type { SettingsReader } from "./filters/index.ts";
import { automodSettings } from "./settings.ts";

/** Whether automod ignores this member. Pass `settings` to try a draft. */
export function isExemptMember(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  person: Person,
  settings: SettingsReader = ctx.settings,
): boolean {
  const { exemptRoles, exemptStaff } = settings.get(automodSettings);
  if (exemptRoles.some((roleId) => person.member?.roles.includes(roleId))) return true;
  return exemptStaff && isStaff(ctx, hierarchy, person);
}

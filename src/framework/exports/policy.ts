import type { GuildContext } from "../context.ts";
import type { CommandGrant } from "../guards/grants.ts";
import type { OptionalPermission } from "../health/optional-permissions.ts";

export { findNamesakeCall, getStaffCommandName, isServersOwnCommand } from "../commands/server-commands.ts";
export {
  assertCanUseCommand,
  type CommandGrant,
  canUseCommand,
  coversCommand,
  hasCommandGrant,
  hasStaffRole,
  listStaffRoleIds,
} from "../guards/grants.ts";
export { passesPermissionGuards } from "../guards/guards.ts";
export { assertActorHasPermissions, findHighestRole, isAbove } from "../guards/role-hierarchy.ts";
export { listPermissionTips, type OptionalPermission } from "../health/optional-permissions.ts";
export { findEasierSource } from "../members/role-uses.ts";

declare module "../feature.ts" {
  interface Feature {
    /** The roles that may use commands without their Discord permissions. It runs for every command, so keep it fast. */
    grants?(ctx: Pick<GuildContext, "bot" | "settings">): readonly CommandGrant[];
    /** Permissions that the feature works without, even if one of its commands lists them in `botPermissions`. */
    readonly optionalPermissions?: readonly OptionalPermission[];
  }
}

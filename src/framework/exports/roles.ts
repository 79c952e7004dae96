export { refreshEntry } from "../forms/control.ts";
export { type ServerMentions, serverMentions } from "../forms/server-mentions.ts";
export { createInspection } from "../forms/values.ts";
export { assertAutoAssignable, isStaffRole, roleExists } from "../guards/standing.ts";
export {
  featureRoleWarnings,
  findRoleProblems,
  type RoleAccess,
  type RoleUse,
  roleWarnings,
} from "../members/role-uses.ts";
export { fetchStandingForRun } from "../members/roles.ts";
export { parseSavedRole, type SavedRole } from "../text/role-name.ts";

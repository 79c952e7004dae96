// `edgewise/members`: ranks, permissions, roles, names, voice sessions, the member list and the audit log.

export {
  getJoinTime,
  isMember,
  membershipSchema,
  permissionBits,
  roleSchema,
  toMember,
  userSchema,
} from "../entities.ts";
export { readAuditLog } from "../events/audit-log/job.ts";
export { type AuditLogSubscription, followAuditLog } from "../events/audit-log/subscription.ts";
export { inspectRoleList } from "../forms/role-list.ts";
export { ChannelDirectory, rememberChannel } from "../guards/channel-directory.ts";
export { checkRoleHierarchy, refreshRoleHierarchy } from "../guards/fetch-hierarchy.ts";
export { hasStaffRole, listStaffRoleIds } from "../guards/grants.ts";
export {
  computePermissions,
  findMissingPermissions,
  isTimedOut,
  permissionLabel,
  toPermissionBits,
} from "../guards/permissions.ts";
export {
  assertActorHasPermissions,
  assertAutoAssignable,
  assertBotHasPermissions,
  assertGrantable,
  assertOutranks,
  assertSelfAssignable,
  assertServerOwner,
  canManageRole,
  fetchRoleHierarchy,
  fetchRoleHierarchyForRun,
  findHighestRole,
  hasServerPermission,
  isAbove,
  isStaffRole,
  type RoleHierarchy,
  roleExists,
} from "../guards/role-hierarchy.ts";
export type { RoleChange, RoleChangeResult } from "../members/change-roles.ts";
export { fetchMember, fetchMemberPage, fetchVoiceChannel } from "../members/fetch.ts";
export { isOnHold, postponedRecord, postponeIfOnHold, releaseMember } from "../members/hold.ts";
export { type MemberStateMigration, takeEntries } from "../members/migration.ts";
export {
  addNamesToMentions,
  cachedNameRecord,
  cacheName,
  loadNames,
  mentionWithCachedName,
  mentionWithName,
} from "../members/names.ts";
export { fetchEligibleMember, isRestricted } from "../members/restriction.ts";
export {
  featureRoleWarnings,
  findEasierSource,
  findRoleProblems,
  type RoleAccess,
  type RoleUse,
  roleWarnings,
} from "../members/role-uses.ts";
export { withRolesLock } from "../members/roles-lock.ts";
export { memberScan } from "../members/scan.ts";
export { screeningRecord } from "../members/screening.ts";
export { memberSweep } from "../members/sweep.ts";
export {
  getVoiceSession,
  isVoiceChannelOccupied,
  listVoiceSessions,
  refreshVoiceSession,
  type VoiceSession,
  voiceRecord,
} from "../members/voice.ts";
export { normalizeName, parseRole, parseSavedRole, type SavedRole } from "../text/role-name.ts";

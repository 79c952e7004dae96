export { changeRoles, type RoleChange, type RoleChangeResult } from "../members/change-roles.ts";
export * from "../members/deprecated.ts";
export { fetchMember } from "../members/fetch.ts";
export type { MemberStateMigration } from "../members/migration.ts";
export { fetchEligibleMember } from "../members/restriction.ts";
export { screeningRecord } from "../members/screening.ts";
export {
  getVoiceSession,
  isVoiceChannelOccupied,
  listVoiceSessions,
  refreshVoiceSession,
  type VoiceSession,
  voiceRecord,
} from "../members/voice.ts";

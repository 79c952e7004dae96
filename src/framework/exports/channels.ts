export { toPermissionBits } from "../guards/permissions.ts";
export { findHighestRole, isAbove } from "../guards/role-hierarchy.ts";
export { listPersistedEntries } from "../jobs/persisted-plan.ts";
export type { LaterReply } from "../replies/reply.ts";

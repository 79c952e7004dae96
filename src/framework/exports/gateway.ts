import type { AuditLogSubscription } from "../events/audit-log/subscription.ts";

export { type AuditLogSubscription, followAuditLog } from "../events/audit-log/subscription.ts";
export type { CompanionRequirement } from "../events/companion.ts";
export { checkRoleHierarchy, refreshRoleHierarchy } from "../guards/fetch-hierarchy.ts";

declare module "../feature.ts" {
  interface Feature {
    /** Which entries its `auditLogEntry` handler wants, and where. Without it, the handler gets every entry. */
    readonly auditLog?: AuditLogSubscription;
  }
}

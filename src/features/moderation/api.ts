// `edgewise/moderation`: punishing members and reaching staff. A feature that uses it needs `requires: ["moderation"]`.

export { listRecentCases } from "./cases/local.ts";
export type { ModerationRequest } from "./execute.ts";
export { formatCaseNumber } from "./format.ts";
export { moderate, moderateAutomatically } from "./moderate.ts";
export { alertStaff, postToLog } from "./notifications.ts";
export { isProtected, isStaff } from "./policy/protection.ts";
export type { Case } from "./schema.ts";

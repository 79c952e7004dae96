// `edgewise/status`: the bot's health, as `/status` and `/metrics` report it.

export { lastDatabaseContact } from "../../platform/database/client.ts";
export { PORTAL_SWITCHES } from "../../platform/link/protocol.ts";
export { assertCompanion } from "../events/companion.ts";
export { diagnose, findSettingsProblems } from "../health/diagnose.ts";
export { findDiscordBlock } from "../health/discord.ts";
export { listPermissionTips, type OptionalPermission } from "../health/optional-permissions.ts";
export { readReports } from "../health/reports.ts";
export type { Gauge, Reports } from "../health/status.ts";
export { stuckJobStatus } from "../jobs/stuck.ts";
export type { CompanionStatus } from "../services/companion.ts";
export type { OutboxBacklog } from "../services/outbox.ts";
export type { RunCount } from "../services/tally.ts";

// `edgewise/storage`: types and helpers for stored data.

export type { Database } from "../../platform/database/client.ts";
export { readAsOwner } from "../../platform/database/installation.ts";
export { totalRows } from "../../platform/database/total-rows.ts";
export { eventState } from "../events/event-state.ts";
export type { Count } from "../services/counters.ts";
export type { Outbox } from "../services/outbox.ts";
export type { CacheContext } from "../storage/cached-query.ts";
export type { Counter } from "../storage/counter.ts";
export type { HasStorage } from "../storage/local.ts";
export { localTable } from "../storage/local-table.ts";
export type { Migration } from "../storage/migration.ts";
export type { PersistedMap, PersistedValue } from "../storage/persisted.ts";

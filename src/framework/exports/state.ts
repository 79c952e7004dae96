export type { Outbox, OutboxBacklog } from "../services/outbox.ts";
export { memoryValue } from "../storage/memory.ts";
export { type PersistedMap, type PersistedValue, persistedMap, persistedValue } from "../storage/persisted.ts";

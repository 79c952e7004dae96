import { recordDeclaration } from "../declarations.ts";
import type { PersistedStore } from "../services/persisted.ts";
import { parseStored, parseStoredEntries, type SchemaOption } from "./json.ts";
import { assertStorableKey } from "./keys.ts";

interface HasPersisted {
  readonly persisted: PersistedStore;
}

export interface PersistedOptions<T> extends SchemaOption<T> {
  /**
   * Takes over the counter with the same name, by converting each of its totals. This also covers totals that turn up
   * later, from a restored backup or an import. A key that already has a value keeps it.
   */
  fromCounter?(total: number): T;
}

/** What `persistedMap` returns. */
export interface PersistedMap<T> {
  get(ctx: HasPersisted, key: string): T | undefined;
  /** In order of key. */
  entries(ctx: HasPersisted): [key: string, value: T][];
  /** Setting the value that a key already has writes nothing. */
  set(ctx: HasPersisted, key: string, value: T): void;
  delete(ctx: HasPersisted, key: string): void;
}

const takeovers = new Map<string, (total: number) => unknown>();

/** The `fromCounter` functions of all persisted values, by name. */
export const counterTakeovers: ReadonlyMap<string, (total: number) => unknown> = takeovers;

/**
 * A typed map of small JSON values that is read synchronously, survives a wipe of the object, and is in backups.
 * Changes reach Postgres through the outbox. The name is stored, so it must never change.
 *
 * @example
 * const birthdays = persistedMap<{ month: number; day: number }>("birthdays.dates");
 * birthdays.set(ctx, userId, { month: 5, day: 17 });
 */
export function persistedMap<T>(name: string, options: PersistedOptions<T> = {}): PersistedMap<T> {
  recordDeclaration("persisted value", name);
  if (options.fromCounter) takeovers.set(name, options.fromCounter);
  return {
    get: ({ persisted }, key) => parseStored(persisted.get(name, key), options),
    entries: ({ persisted }) => parseStoredEntries(persisted.list(name), options),
    set({ persisted }, key, value) {
      assertStorableKey(name, key);
      persisted.set(name, key, JSON.stringify(value));
    },
    delete: ({ persisted }, key) => persisted.delete(name, key),
  };
}

/** What `persistedValue` returns. */
export interface PersistedValue<T> {
  get(ctx: HasPersisted): T | undefined;
  /** Setting the value that it already has writes nothing. */
  set(ctx: HasPersisted, value: T): void;
  delete(ctx: HasPersisted): void;
}

/** Like `persistedMap`, for a single value. `fromCounter` takes over the counter's empty key. */
export function persistedValue<T>(name: string, options: PersistedOptions<T> = {}): PersistedValue<T> {
  const map = persistedMap(name, options);
  return {
    get: (ctx) => map.get(ctx, ""),
    set: (ctx, value) => map.set(ctx, "", value),
    delete: (ctx) => map.delete(ctx, ""),
  };
}

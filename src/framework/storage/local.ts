import type { ObjectStorage } from "../../platform/object-storage.ts";
import { recordDeclaration } from "../declarations.ts";
import { parseStored, parseStoredEntries, type SchemaOption } from "./json.ts";

/** Any context that has the server's local storage. */
export interface HasStorage {
  readonly storage: ObjectStorage;
}

export interface LocalOptions<T> extends SchemaOption<T> {
  /** How long an entry lasts after it is written, in milliseconds. Without it, entries do not expire. */
  readonly lifetime?: number;
}

export interface LocalMap<T> {
  get(ctx: HasStorage, key: string): T | undefined;
  entries(ctx: HasStorage): [key: string, value: T][];
  /** Each write restarts the entry's lifetime. */
  set(ctx: HasStorage, key: string, value: T, lifetime?: number): void;
  delete(ctx: HasStorage, key: string): void;
  clear(ctx: HasStorage): void;
}

/**
 * A typed map of JSON values in the object's own storage, for temporary state. It survives restarts and deploys, so a
 * later release must still be able to read it, but it is not in backups. Declare each slot once, as its module loads.
 *
 * @example
 * const recentlyWarned = localMap<true>("spam.warned", { lifetime: minute });
 * if (!recentlyWarned.get(ctx, userId)) recentlyWarned.set(ctx, userId, true);
 */
export function localMap<T>(slot: string, options: LocalOptions<T> = {}): LocalMap<T> {
  recordDeclaration("local storage slot", slot);
  return openSlot(slot, options);
}

/** A `localMap` whose slot name is not checked for clashes. */
export function openSlot<T>(slot: string, options: LocalOptions<T> = {}): LocalMap<T> {
  return {
    get: ({ storage }, key) => parseStored(storage.get(slot, key), options),
    entries: ({ storage }) => parseStoredEntries(storage.list(slot), options),
    set({ storage }, key, value, lifetime = options.lifetime) {
      storage.set(slot, key, JSON.stringify(value), lifetime === undefined ? undefined : Date.now() + lifetime);
    },
    delete: ({ storage }, key) => storage.delete(slot, key),
    clear({ storage }) {
      for (const { key } of storage.list(slot)) storage.delete(slot, key);
    },
  };
}

export interface LocalValue<T> {
  get(ctx: HasStorage): T | undefined;
  /** Each write restarts the value's lifetime. */
  set(ctx: HasStorage, value: T, lifetime?: number): void;
  delete(ctx: HasStorage): void;
}

/** Like `localMap`, for a single value. */
export function localValue<T>(slot: string, options: LocalOptions<T> = {}): LocalValue<T> {
  const map = localMap<T>(slot, options);
  return {
    get: (ctx) => map.get(ctx, ""),
    set: (ctx, value, lifetime) => map.set(ctx, "", value, lifetime),
    delete: (ctx) => map.delete(ctx, ""),
  };
}

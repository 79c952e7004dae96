import type { ObjectStorage } from "../../platform/object-storage.ts";

export interface HasStorage {
  readonly storage: ObjectStorage;
}

export interface LocalMap<T> {
  get(ctx: HasStorage, key: string): T | undefined;
  entries(ctx: HasStorage): [key: string, value: T][];
  /** Each write starts the entry's lifetime again. */
  set(ctx: HasStorage, key: string, value: T, lifetime?: number): void;
  delete(ctx: HasStorage, key: string): void;
}

/**
 * A typed map of JSON values in the guild object. It survives restarts and deploys, so a later release must still
 * read what this one wrote. What people would miss belongs in Postgres instead.
 */
export function localMap<T>(slot: string, defaults: { readonly lifetime?: number } = {}): LocalMap<T> {
  return {
    get({ storage }, key) {
      const json = storage.get(slot, key);
      return json === undefined ? undefined : JSON.parse(json);
    },
    entries: ({ storage }) => storage.list(slot).map(({ key, value }) => [key, JSON.parse(value)]),
    set({ storage }, key, value, lifetime = defaults.lifetime) {
      storage.set(slot, key, JSON.stringify(value), lifetime === undefined ? undefined : Date.now() + lifetime);
    },
    delete: ({ storage }, key) => storage.delete(slot, key),
  };
}

export interface LocalValue<T> {
  get(ctx: HasStorage): T | undefined;
  /** Each write restarts the value's lifetime. */
  set(ctx: HasStorage, value: T, lifetime?: number): void;
  delete(ctx: HasStorage): void;
}

/** Like `localMap`, for a single value. */
export function localValue<T>(slot: string, defaults: { readonly lifetime?: number } = {}): LocalValue<T> {
  const map = localMap<T>(slot, defaults);
  return {
    get: (ctx) => map.get(ctx, ""),
    set: (ctx, value, lifetime) => map.set(ctx, "", value, lifetime),
    delete: (ctx) => map.delete(ctx, ""),
  };
}

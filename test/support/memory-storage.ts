import type { ObjectStorage } from "../../src/platform/object-storage.ts";

/** Object storage for unit tests that run without a sandbox. */
export function memoryStorage(): ObjectStorage {
  const entries = new Map<string, { slot: string; key: string; value: string; expiresAt: number }>();
  const list: ObjectStorage["list"] = (slot) =>
    [...entries.values()].filter((entry) => entry.slot === slot && entry.expiresAt > Date.now());
  return {
    list,
    get: (slot, key) => list(slot).find((entry) => entry.key === key)?.value,
    set: (slot, key, value, expiresAt = Infinity) =>
      void entries.set(`${slot}/${key}`, { slot, key, value, expiresAt }),
    delete: (slot, key) => void entries.delete(`${slot}/${key}`),
  };
}

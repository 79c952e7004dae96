import type { HasStorage } from "../../framework/index.ts";

type SharedCall<T> = (ctx: HasStorage, key: string, call: () => Promise<T>) => Promise<T>;

/** Lets concurrent runs share one call for the same key. The result is not cached once the call has finished. */
export function inFlight<T>(): SharedCall<T> {
  const byServer = new WeakMap<object, Map<string, Promise<T>>>();
  return ({ storage }, key, call) => {
    const pending = byServer.get(storage) ?? new Map<string, Promise<T>>();
    const result = pending.get(key) ?? call().finally(() => pending.delete(key));
    byServer.set(storage, pending.set(key, result));
    return result;
  };
}

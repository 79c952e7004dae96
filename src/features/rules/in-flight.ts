import type { HasStorage } from "../../framework/index.ts";

type SharedCall<T> = (ctx: HasStorage, key: string, call: () => Promise<T>) => Promise<T>;

/** Lets runs that ask Discord the same thing at the same time share one call. No answer is kept afterwards. */
export function inFlight<T>(): SharedCall<T> {
  const byServer = new WeakMap<object, Map<string, Promise<T>>>();
  return ({ storage }, key, call) => {
    const pending = byServer.get(storage) ?? new Map<string, Promise<T>>();
    const result = pending.get(key) ?? call().finally(() => pending.delete(key));
    byServer.set(storage, pending.set(key, result));
    return result;
  };
}

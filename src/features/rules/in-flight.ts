import { memoryValue } from "edgewise";
import type { HasStorage } from "edgewise/storage";

type SharedCall<T> = (ctx: HasStorage, key: string, call: () => Promise<T>) => Promise<T>;

/** Lets concurrent runs share one call for the same key. The result is not cached once the call has finished. */
export function inFlight<T>(): SharedCall<T> {
  const getPending = memoryValue(() => new Map<string, Promise<T>>());
  return (ctx, key, call) => {
    const pending = getPending(ctx);
    const result = pending.get(key) ?? call().finally(() => pending.delete(key));
    pending.set(key, result);
    return result;
  };
}

import type { ObjectStorage } from "../../platform/object-storage.ts";
import type { HasStorage } from "./local.ts";

/**
 * Gives each object its own instance of something that cannot be stored, such as a map of pending promises. A
 * module-level variable would be shared by every server in the isolate. It is lost whenever the object is evicted.
 *
 * @example
 * const getLookups = memoryValue(() => new Map<string, Promise<Member>>());
 * getLookups(ctx).set(userId, lookup);
 */
export function memoryValue<T extends object>(create: () => T): (ctx: HasStorage) => T {
  const instances = new WeakMap<ObjectStorage, T>();
  return ({ storage }) => {
    const instance = instances.get(storage) ?? create();
    instances.set(storage, instance);
    return instance;
  };
}

import { DurableObject } from "cloudflare:workers";
import { formatOwner, getCurrentObject, invoke, trackWaitUntil } from "./activity.ts";
import { ObjectAlarm } from "./alarms.ts";
import type { ObjectAddress } from "./protocol.ts";
import { convertEventTimes, jumps, usesRealTime } from "./time.ts";

/** The methods that the wrapper adds to every object. */
export interface WrappedObject {
  sandboxFireAlarm(): Promise<void>;
  sandboxErase(): Promise<void>;
}

type ObjectClass = new (state: DurableObjectState, env: object) => { alarm?(info?: AlarmInvocationInfo): unknown };
type Method = (this: object, ...args: unknown[]) => unknown;

/** The objects that have run while the clock was ahead, and so may hold times that are still in the future. */
export const objectsFromTheFuture = new Map<string, ObjectAddress>();

const addresses = new WeakMap<object, ObjectAddress>();

/** Returns a subclass whose calls count as work, and whose alarm follows the sandbox's clock. */
export function wrapObject(className: string, Base: ObjectClass): ObjectClass {
  class Wrapped extends Base implements WrappedObject {
    readonly #storage: DurableObjectStorage;
    readonly #alarm: ObjectAlarm;

    constructor(state: DurableObjectState, env: object) {
      const address = { className, name: state.id.name ?? String(state.id) };
      const alarm = new ObjectAlarm(address, state.storage);
      trackWaitUntil(state);
      super(state, env);
      addresses.set(this, address);
      this.#storage = state.storage;
      this.#alarm = alarm;
    }

    override alarm(info?: AlarmInvocationInfo): Promise<void> {
      return callAs(this, "alarm", () => this.#alarm.handle(() => super.alarm?.(info)));
    }

    sandboxFireAlarm(): Promise<void> {
      return callAs(this, "alarm", () => this.#alarm.fireIfDue((info) => super.alarm?.(info)));
    }

    sandboxErase(): Promise<void> {
      return this.#storage.deleteAll();
    }
  }

  for (const [name, method] of listMethods(Base.prototype)) {
    if (Object.hasOwn(Wrapped.prototype, name)) continue;
    Reflect.set(Wrapped.prototype, name, function (this: object, ...args: unknown[]) {
      if (name === "deliver" && Array.isArray(args[0])) convertEventTimes(args[0]);
      return callAs(this, name, () => method.apply(this, args));
    });
  }
  return Wrapped;
}

function callAs<T>(instance: object, method: string, work: () => T): T {
  const address = addresses.get(instance);
  // Either the constructor is still running, or the object is calling one of its own methods.
  if (!address || address === getCurrentObject()) return work();
  if (jumps.length > 0 && !usesRealTime(address)) objectsFromTheFuture.set(formatOwner(address), address);
  return invoke(address, `${method}()`, work);
}

/** A class's own methods come before those that they override. */
function* listMethods(prototype: object): Iterable<[string, Method]> {
  if (prototype === DurableObject.prototype || prototype === Object.prototype) return;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (typeof value === "function") yield [name, value];
  }
  yield* listMethods(Object.getPrototypeOf(prototype));
}

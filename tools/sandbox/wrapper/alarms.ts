import { formatOwner, isRetired } from "./activity.ts";
import type { Alarm, ObjectAddress } from "./protocol.ts";
import { now } from "./time.ts";

// workerd stores each alarm with its time on the sandbox's clock, and fires it when the real clock gets there. That is
// on time until the clock is moved, and too late afterwards, so the wrapper keeps an index to fire them from.
// The Worker and all its objects run in one isolate, and share this module's state.

/** Cloudflare retries a handler that throws this often, after a delay that starts here and doubles. */
const MAX_RETRIES = 6;
const FIRST_RETRY_DELAY = 2_000;

const pending = new Map<string, Alarm>();
const running = new Map<string, Promise<unknown>>();

/** Soonest first. */
export function listAlarms(): Alarm[] {
  return [...pending.values()].filter((alarm) => !isRetired(alarm)).sort((a, b) => a.dueAt - b.dueAt);
}

/** Adds an alarm from workerd's files, unless the object has since changed it. */
export function restoreAlarm(alarm: Alarm): void {
  const key = formatOwner(alarm);
  if (!pending.has(key) && !running.has(key)) pending.set(key, alarm);
}

export function isRunning(object: ObjectAddress): boolean {
  return running.has(formatOwner(object));
}

/** One object's alarm. Whether workerd or the wrapper fires it, the handler runs once, and never twice at a time. */
export class ObjectAlarm {
  readonly #object: ObjectAddress;
  readonly #key: string;
  readonly #storage: DurableObjectStorage;
  #retries = 0;

  constructor(object: ObjectAddress, storage: DurableObjectStorage) {
    this.#object = object;
    this.#key = formatOwner(object);
    this.#storage = storage;
    const { setAlarm, deleteAlarm, deleteAll } = storage;
    storage.setAlarm = (time, options) => {
      this.#record(Number(time));
      return setAlarm.call(storage, time, options);
    };
    storage.deleteAlarm = (options) => {
      this.#record(null);
      return deleteAlarm.call(storage, options);
    };
    storage.deleteAll = (options) => {
      this.#record(null);
      return deleteAll.call(storage, options);
    };
  }

  /** For when workerd fires the alarm. */
  async handle(handler: () => unknown): Promise<void> {
    if (isRetired(this.#object)) return this.#record(null);
    while (running.has(this.#key)) {
      await running.get(this.#key);
      if ((pending.get(this.#key)?.dueAt ?? Infinity) > now()) return;
    }
    await this.#run(handler);
  }

  /** Does what workerd would. The alarm stays in storage until its handler ends, so that a crash repeats it. */
  async fireIfDue(handler: (info: AlarmInvocationInfo) => unknown): Promise<void> {
    const dueAt = await this.#storage.getAlarm();
    if (running.has(this.#key)) return;
    if (dueAt === null || dueAt > now()) return this.#record(dueAt);
    await this.#run(async () => {
      try {
        await handler({ isRetry: this.#retries > 0, retryCount: this.#retries, scheduledTime: dueAt });
      } catch (error) {
        console.error(`Uncaught exception in an alarm: ${error instanceof Error ? error.stack : error}`);
        if (!pending.has(this.#key) && this.#retries < MAX_RETRIES) {
          return this.#storage.setAlarm(now() + FIRST_RETRY_DELAY * 2 ** this.#retries++);
        }
      }
      this.#retries = 0;
      if (!pending.has(this.#key)) await this.#storage.deleteAlarm();
    });
  }

  async #run(handler: () => unknown): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#record(null);
    running.set(this.#key, promise);
    try {
      await handler();
    } finally {
      running.delete(this.#key);
      resolve();
    }
  }

  #record(dueAt: number | null): void {
    if (dueAt === null) pending.delete(this.#key);
    else pending.set(this.#key, { ...this.#object, dueAt });
  }
}

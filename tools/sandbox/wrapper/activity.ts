import { AsyncLocalStorage } from "node:async_hooks";
import type { ObjectAddress } from "./protocol.ts";

/** One request to the Worker, or one call to an object, including everything that it sets off. */
export interface Invocation {
  readonly object?: ObjectAddress;
  /** Counts the handler itself and each promise given to `waitUntil`. */
  pendingCalls: number;
}

interface Activity {
  readonly invocation: Invocation;
  readonly description: string;
  /** Set for a pending `setTimeout`. */
  readonly delay?: number;
}

/** A timeout longer than this is waiting for a person, not for work to finish. */
export const LONGEST_TRACKED_TIMEOUT = 30_000;

const invocations = new AsyncLocalStorage<Invocation>();
const activities = new Set<Activity>();
const retiredGuildIds = new Set<string>();
const realSetTimeout = setTimeout;
let started = 0;

/** The object whose code is running, if any. */
export function getCurrentObject(): ObjectAddress | undefined {
  return invocations.getStore()?.object;
}

/** A guild object's name is its server's ID, and a timer's name starts with that ID. */
export function getGuildId({ name }: ObjectAddress): string {
  return name.split("/")[0] ?? "";
}

export function isRetired(object: ObjectAddress | undefined): boolean {
  return object !== undefined && retiredGuildIds.has(getGuildId(object));
}

export function retire(guildIds: string[]): void {
  for (const id of guildIds) retiredGuildIds.add(id);
}

/** Runs `work` as a new invocation, which is busy until the result settles. */
export function invoke<T>(object: ObjectAddress | undefined, description: string, work: () => T): T {
  return invocations.run({ object, pendingCalls: 0 }, () => trackCall(description, work));
}

export function trackWaitUntil(context: Pick<ExecutionContext, "waitUntil">): void {
  const waitUntil = context.waitUntil.bind(context);
  context.waitUntil = (promise) => waitUntil(trackCall("waitUntil", () => promise));
}

/**
 * Event handlers outlive the call that delivered their event. They show up here through their requests, and through
 * the timeouts that guard every other wait.
 */
export function trackFetchAndTimeouts(): void {
  const [realFetch, realClearTimeout] = [fetch, clearTimeout];
  const timeouts = new Map<number, () => void>();
  const forget = (id: number): void => {
    timeouts.get(id)?.();
    timeouts.delete(id);
  };

  Object.assign(globalThis, {
    fetch(...[input, init]: Parameters<typeof fetch>): Promise<Response> {
      const end = begin(`fetch ${input instanceof Request ? input.url : input}`);
      return runThen(() => realFetch(input, init), end);
    },
    setTimeout(callback: (...args: unknown[]) => void, delay = 0, ...args: unknown[]): unknown {
      const handle = realSetTimeout(() => {
        forget(Number(handle));
        callback(...args);
      }, delay);
      if (delay <= LONGEST_TRACKED_TIMEOUT) timeouts.set(Number(handle), begin(`setTimeout of ${delay} ms`, delay));
      return handle;
    },
    clearTimeout(handle: number | null): void {
      forget(Number(handle));
      realClearTimeout(handle);
    },
  });
}

export function countStarted(): number {
  return started;
}

export function listActivities({ ignoreTimeoutsUpTo = -1, includeRetired = false }): string[] {
  // workerd cancels whatever a finished request left running, so that work will never report its end.
  forgetActivities(({ object, pendingCalls }) => !object && pendingCalls === 0);
  return [...activities]
    .filter(({ delay = Infinity }) => delay > ignoreTimeoutsUpTo)
    .filter(({ invocation }) => includeRetired || !isRetired(invocation.object))
    .map(({ invocation, description }) => `${formatOwner(invocation.object)}: ${description}`);
}

export function forgetActivities(matches: (invocation: Invocation) => boolean): void {
  for (const activity of activities) if (matches(activity.invocation)) activities.delete(activity);
}

export function formatOwner(object: ObjectAddress | undefined): string {
  return object ? `${object.className} ${object.name}` : "Worker";
}

/** Waits without counting as work. */
export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => realSetTimeout(resolve, milliseconds));
}

function trackCall<T>(description: string, work: () => T): T {
  const invocation = invocations.getStore();
  if (!invocation) return work();
  const end = begin(description);
  invocation.pendingCalls++;
  return runThen(work, () => {
    invocation.pendingCalls--;
    end();
  });
}

/** Returns the function that marks the activity as finished. */
function begin(description: string, delay?: number): () => void {
  const invocation = invocations.getStore();
  if (!invocation) return () => {};
  const activity = { invocation, description, delay };
  activities.add(activity);
  if (!isRetired(invocation.object)) started++;
  return () => void activities.delete(activity);
}

/** Like `try`/`finally` around an `await`, except that synchronous work stays synchronous. */
function runThen<T>(work: () => T, onEnd: () => void): T {
  let isPending = false;
  try {
    const result = work();
    // The result of a call to another object is thenable, but is not a Promise.
    isPending = typeof Object(result).then === "function";
    return isPending ? (Promise.resolve(result).finally(onEnd) as T) : result;
  } finally {
    if (!isPending) onEnd();
  }
}

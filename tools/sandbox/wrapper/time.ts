import { getCurrentObject } from "./activity.ts";
import type { Jump, ObjectAddress } from "./protocol.ts";

export const realNow = Date.now;

/** Oldest first. Empty while the sandbox is on real time. */
export const jumps: Jump[] = [];

export function now(): number {
  return realNow() + (jumps.at(-1)?.offset ?? 0);
}

/** A companion's heartbeats arrive in real time, so a jump must not expire its lease. */
export function usesRealTime(object: ObjectAddress | undefined): boolean {
  return object?.className === "CompanionLink";
}

export function replaceDate(): void {
  Date.now = () => (usesRealTime(getCurrentObject()) ? realNow() : now());
  globalThis.Date = new Proxy(Date, {
    construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [Date.now()], newTarget),
  });
  Date.prototype.constructor = Date;
}

interface CompanionEvent {
  at: number;
  kind: string;
  data: { since: number };
}

/** The companion stamps events with the real time. This changes them to what the sandbox's clock read back then. */
export function convertEventTimes(events: CompanionEvent[]): void {
  const convert = (time: number): number => time + (jumps.findLast(({ at }) => at <= time)?.offset ?? 0);
  for (const event of events) {
    event.at = convert(event.at);
    if (event.kind === "voiceInterrupt") event.data.since = convert(event.data.since);
  }
}

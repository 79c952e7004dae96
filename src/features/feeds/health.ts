import { DiscordError, day, hour, localMap, minute, second, UpstreamError, UserError } from "../../framework/index.ts";
import { isIncompleteFeed } from "./completeness.ts";
import type { Conditions } from "./download.ts";

const longestBackOff = 6 * hour;
const failuresBeforeAlert = 3;

interface Trouble {
  readonly since: number;
  readonly failures: number;
  /** What admins are told. */
  readonly problem: string;
  /** When the source asked us to come back. */
  readonly notBefore?: number;
}

export interface Health {
  readonly checkedAt: number;
  readonly conditions: Conditions;
  readonly trouble?: Trouble;
  readonly alertedAt?: number;
}

/** By feed. Losing it costs one full download, so Postgres does not hold it. */
export const healths = localMap<Health>("feeds.health");

export function nextPollAt({ checkedAt, trouble }: Health, interval: number): number {
  if (!trouble) return checkedAt + interval;
  // The first retry is prompt, since most failures are blips.
  const backOff = Math.min(interval * 2 ** (trouble.failures - 1), Math.max(interval, longestBackOff));
  return Math.max(checkedAt + (trouble.failures === 1 ? minute : backOff), trouble.notBefore ?? 0);
}

/** Reads a Retry-After header, up to a day ahead. */
export function retryTimeOf(header: string | null | undefined, now: number): number | undefined {
  const time = header && /^\d+$/.test(header) ? now + Number(header) * second : Date.parse(header ?? "");
  return Number.isNaN(time) ? undefined : Math.min(time, now + day);
}

/** Once for each spell of trouble and at most once a day, and not for what may be a blip. */
export function callsForAlert({ checkedAt, trouble, alertedAt = 0 }: Health, error: unknown): boolean {
  if (!trouble || alertedAt >= trouble.since || checkedAt < alertedAt + day) return false;
  return trouble.failures >= failuresBeforeAlert || isLasting(error);
}

function isLasting(error: unknown): boolean {
  if (error instanceof UpstreamError && error.problem === "too-large") return true;
  if (error instanceof UpstreamError || error instanceof DiscordError)
    return [401, 403, 404].includes(error.status ?? 0);
  return error instanceof UserError && !isIncompleteFeed(error);
}

import { DiscordError, day, hour, localMap, minute, second, UserError } from "edgewise";
import { isTransient } from "edgewise/errors";
import { UpstreamError } from "edgewise/http";
import type { ConditionalHeaders } from "./download.ts";

const maxBackoff = 6 * hour;
const failuresBeforeAlert = 3;

interface FailureStreak {
  readonly since: number;
  readonly failures: number;
  /** The message that admins see. */
  readonly problem: string;
  /** From the source's Retry-After header. */
  readonly notBefore?: number;
}

export interface Health {
  readonly checkedAt: number;
  readonly conditions: ConditionalHeaders;
  readonly trouble?: FailureStreak;
  readonly alertedAt?: number;
}

/** By feed ID. Losing it costs only one full download, so it is not saved in Postgres. */
export const feedHealth = localMap<Health>("feeds.health");

export function computeNextPollTime({ checkedAt, trouble }: Health, interval: number): number {
  if (!trouble) return checkedAt + interval;
  // The first retry comes quickly, because most failures are transient.
  const backOff = Math.min(interval * 2 ** (trouble.failures - 1), Math.max(interval, maxBackoff));
  return Math.max(checkedAt + (trouble.failures === 1 ? minute : backOff), trouble.notBefore ?? 0);
}

/** Reads a Retry-After header, up to a day ahead. */
export function parseRetryAfter(header: string | null | undefined, now: number): number | undefined {
  const time = header && /^\d+$/.test(header) ? now + Number(header) * second : Date.parse(header ?? "");
  return Number.isNaN(time) ? undefined : Math.min(time, now + day);
}

/** Alerts once for each run of failures and at most once a day. An error that may be transient has to repeat first. */
export function shouldAlert({ checkedAt, trouble, alertedAt = 0 }: Health, error: unknown): boolean {
  if (!trouble || alertedAt >= trouble.since || checkedAt < alertedAt + day) return false;
  return trouble.failures >= failuresBeforeAlert || isPermanent(error);
}

function isPermanent(error: unknown): boolean {
  if (error instanceof UpstreamError && error.problem === "too-large") return true;
  if (error instanceof UserError) return !isTransient(error);
  const status = error instanceof UpstreamError || error instanceof DiscordError ? error.status : undefined;
  return status === 401 || status === 403 || status === 404;
}

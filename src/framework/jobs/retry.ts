import { isDiscordBlock } from "../../platform/discord/errors.ts";
import type { Awaitable, GuildContext } from "../context.ts";
import { hour, second } from "../text/duration.ts";
import { StepInterrupted } from "./steps.ts";

/** The wait starts at `initial` and is multiplied by `factor` after each failure, up to `max`. In milliseconds. */
export interface Backoff {
  readonly initial?: number;
  readonly factor?: number;
  readonly max?: number;
}

/** A failed attempt at a job, as it is passed to the retry policy's `onStuck`. */
export interface JobFailure {
  readonly error: unknown;
  /** What to tell people, in the server's language. The error has been logged already. */
  readonly problem: string;
  readonly attempt: number;
  /** The attempt crashed instead of throwing, as when it runs out of CPU time or the bot is deployed. */
  readonly wasInterrupted: boolean;
}

/** What happens when a job, or one key of a work queue, fails. `Subject` is the payload or the key. */
export interface RetryPolicy<Subject> {
  /** Including the first. A job gets 36 by default, which take about a day. A queue's key has no limit by default. */
  readonly attempts?: number;
  /** By default 1 s, doubling up to an hour. */
  readonly backoff?: Backoff;
  /** Which errors are worth another attempt, such as `isTransient`. By default, all are. */
  shouldRetry?(error: unknown): boolean;
  /** After how many failed attempts the work counts as stuck, or `false` for never. By default 10: about 9 minutes. */
  readonly alertAfter?: number | false | ((error: unknown) => number);
  /**
   * Replaces the default alert to the server's staff. It is called once, unless it throws or returns `false` to say
   * that the alert did not arrive.
   */
  onStuck?(ctx: GuildContext, subject: Subject, failure: JobFailure): Awaitable<unknown>;
  /** Called when a failure will not be retried. If this throws, the work is retried after all. */
  onGiveUp?(ctx: GuildContext, subject: Subject, failure: JobFailure): Awaitable<unknown>;
}

export const defaultAttempts = 36;
const defaultAlertAfter = 10;

/** How long to wait after this attempt has failed. */
export function computeBackoff(attempt: number, { initial = second, factor = 2, max = hour }: Backoff = {}): number {
  return Math.min(initial * factor ** (attempt - 1), max);
}

export function willRetry(policy: RetryPolicy<never>, attempt: number, error: unknown): boolean {
  // Waiting for a block to end uses up no attempt.
  if (isDiscordBlock(error)) return true;
  if (error instanceof StepInterrupted) return false;
  return attempt < (policy.attempts ?? defaultAttempts) && (policy.shouldRetry?.(error) ?? true);
}

export function isStuck({ alertAfter = defaultAlertAfter }: RetryPolicy<never>, failure: JobFailure): boolean {
  if (alertAfter === false) return false;
  return failure.attempt >= (typeof alertAfter === "number" ? alertAfter : alertAfter(failure.error));
}

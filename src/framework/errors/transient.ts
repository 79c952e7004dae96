import { classifyDatabaseError } from "../../platform/database/client.ts";
import { DiscordError } from "../../platform/discord/errors.ts";
import { UpstreamError } from "../../platform/external/fetch.ts";

const marked = new WeakSet<Error>();

/**
 * Whether the same call may well succeed later with nothing changed: an outage, a timeout or a rate limit of Discord,
 * Postgres, an external service or the companion, also behind a procedure. So is a migration that has yet to run,
 * so that deploying too early loses no work. Refusals and bugs are not transient.
 *
 * @example
 * job({ name: "reminders.send", payload, retry: { shouldRetry: isTransient }, run });
 */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (marked.has(error)) return true;
  if (error instanceof DiscordError || error instanceof UpstreamError) return error.isTransient;
  return wasInterrupted(error) || classifyDatabaseError(error) !== undefined;
}

/** Makes `isTransient` true for an error whose class does not show it, and returns the error. */
export function markTransient<E extends Error>(error: E): E {
  marked.add(error);
  return error;
}

/** Cloudflare sets one of these properties when a call failed because the object restarted or was overloaded. */
export function wasInterrupted(error: unknown): boolean {
  return error instanceof Error && ["retryable", "overloaded", "durableObjectReset"].some((flag) => flag in error);
}

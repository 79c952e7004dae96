import { second } from "edgewise";
import * as z from "zod";

/** What we can tell from a provider's error, without its message, which may quote a key or a member. */
export interface ProviderError {
  /** The provider's own name for it, such as `RESOURCE_EXHAUSTED` or `overloaded_error`. */
  readonly code?: string;
  /** A cause that the operator has to fix, and that a new key would not. */
  readonly reason?: "region" | "credit" | "model";
  /** The provider is busy, so the same request may well work in a moment. */
  readonly isTransient?: boolean;
  /** How long the provider asks us to wait, in milliseconds. */
  readonly retryAfter?: number;
}

const busyStatuses = [429, 503, 529];

const identifier = z
  .string()
  .regex(/^[a-z_]{1,60}$/i)
  .optional()
  .catch(undefined);

const errorBody = z.object({
  error: z.object({
    status: identifier,
    code: identifier,
    type: identifier,
    details: z.array(z.object({ retryDelay: z.string().optional() })).catch([]),
  }),
});

/** Gemini wraps its error in a list. */
const anyErrorBody = z.union([errorBody, z.tuple([errorBody]).transform(([first]) => first)]);

export function describeProviderError(
  status: number | undefined,
  body: string,
  retryAfterHeader?: string,
): ProviderError {
  const error = parseError(body);
  const reason = findReason(status, body);
  const seconds = Number.parseFloat(retryAfterHeader ?? error?.details.find((one) => one.retryDelay)?.retryDelay ?? "");
  return {
    code: error?.status ?? error?.code ?? error?.type,
    reason,
    // Anthropic can also report an overload inside a stream, where there is no status.
    isTransient:
      reason === undefined && (status === undefined ? /overloaded/i.test(body) : busyStatuses.includes(status)),
    retryAfter: seconds >= 0 ? seconds * second : undefined,
  };
}

function parseError(body: string): z.output<typeof errorBody>["error"] | undefined {
  try {
    return anyErrorBody.parse(JSON.parse(body)).error;
  } catch {
    return undefined;
  }
}

function findReason(status: number | undefined, body: string): ProviderError["reason"] {
  if (/location is not supported|unsupported_country_region/i.test(body)) return "region";
  if (status === 402 || /insufficient_quota|credit balance is too low/i.test(body)) return "credit";
  return status === 404 ? "model" : undefined;
}

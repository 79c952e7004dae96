import { RESTJSONErrorCodes } from "discord-api-types/v10";

/** A state in which Discord refuses all of the bot's calls. */
export interface DiscordBlock {
  readonly reason: "ip-ban" | "invalid-token";
  /** When the next call will be let through, to see whether the block has ended. */
  readonly until: number;
}

/** A failed call to Discord. Unlike the library's errors it carries no token and no request body. */
export class DiscordError extends Error {
  override readonly name = "DiscordError";
  /** `undefined` when no answer came. */
  readonly status: number | undefined;
  readonly code: number | undefined;
  /** Whether Discord may have made the change despite the failure. */
  readonly uncertain: boolean;
  readonly block: DiscordBlock | undefined;

  constructor(message: string, details: { status?: number; code?: number; uncertain: boolean; block?: DiscordBlock }) {
    super(message);
    this.status = details.status;
    this.code = details.code;
    this.uncertain = details.uncertain;
    this.block = details.block;
  }

  /** An outage, a rate limit or a block, so the same call may well work later. */
  get isTransient(): boolean {
    const { status, code, block } = this;
    if (block || code === RESTJSONErrorCodes.OpeningDirectMessagesTooFast) return true;
    return status === undefined || status === 429 || status >= 500;
  }

  /** @deprecated Use `isTransient(error)`. */
  get isPassing(): boolean {
    return this.isTransient;
  }
}

/** Whether a call failed because of an IP ban or a rejected token. A job that rethrows this waits for it to end. */
export function isDiscordBlock(error: unknown): error is DiscordError & { readonly block: DiscordBlock } {
  return error instanceof DiscordError && error.block !== undefined;
}

/** Whether the error is one of Discord's, with one of these JSON error codes. */
export function hasDiscordCode(error: unknown, ...codes: RESTJSONErrorCodes[]): boolean {
  return error instanceof DiscordError && codes.some((code) => code === error.code);
}

/** The call's result, or `undefined` if Discord answers with one of these codes, such as Unknown Ban. */
export async function ignoreDiscordErrors<T>(call: Promise<T>, ...codes: RESTJSONErrorCodes[]): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (hasDiscordCode(error, ...codes)) return undefined;
    throw error;
  }
}

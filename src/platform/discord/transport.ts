import type { RESTOptions } from "@discordjs/rest";
import * as z from "zod";
import { countedFetch } from "../call-budget.ts";
import { sleep } from "../timeout.ts";
import type { DiscordBlocks } from "./blocks.ts";
import type { DiscordBlock } from "./errors.ts";

const errorBody = z.looseObject({ retry_after: z.number().optional(), code: z.number().optional() });

/** How long to wait after a rate limit that names no time. */
const defaultRetrySeconds = 1;
/** How long to wait before the one retry that tells a stray 429 from a ban. */
const strayRetryMs = 500;

/** Thrown past the library, which would otherwise retry a ban as if it were a rate limit. */
export class BlockedRequest extends Error {
  readonly block: DiscordBlock;

  constructor({ reason, until }: DiscordBlock) {
    super(reason === "ip-ban" ? "Discord has banned this IP address" : "Discord rejects the bot's token");
    this.block = { reason, until };
  }
}

/**
 * The library's `fetch`. It sends nothing during a block, and gives every other failure the shape that the library
 * expects: without a wait in the headers it would repeat a 429 at once, and it cannot read an HTML error.
 */
export function createTransport(blocks: DiscordBlocks): RESTOptions["makeRequest"] {
  // The library is typed for undici, but uses only what the runtime's own request and response also have.
  return (url, init) => send(url, init as RequestInit);

  async function send(url: string, init: RequestInit, isRetry = false): Promise<LibraryResponse> {
    const kind = new Headers(init.headers).has("Authorization") ? "bot" : "webhook";
    const block = await blocks.find(kind);
    if (block) throw new BlockedRequest(block);

    const response = await countedFetch(url, init);
    const body = await response.arrayBuffer();
    const headers = new Headers(response.headers);
    const { status } = response;
    if (status < 400) {
      blocks.noteSuccess(kind);
      return asLibraryResponse(new Response(body.byteLength > 0 ? body : null, { status, headers }));
    }

    const error = { code: 0, ...parseErrorBody(body) };
    // A 401 with an error code is about something else, such as an interaction that has expired.
    if (status === 401 && kind === "bot" && error.code === 0) {
      throw new BlockedRequest(blocks.noteRefusal(kind, "invalid-token"));
    }
    if (status === 429) {
      const seconds = error.retry_after ?? (Number(headers.get("Retry-After")) || 0);
      if (!hasRateLimitHeaders(headers)) {
        const mayBeStray = !isRetry && seconds <= defaultRetrySeconds && blocks.isMidAction(kind);
        if (!mayBeStray) throw new BlockedRequest(blocks.noteRefusal(kind, "ip-ban", seconds * 1000));
        await sleep(Math.max(seconds * 1000, strayRetryMs));
        return send(url, init, true);
      }
      headers.set("Retry-After", String(seconds > 0 ? seconds : defaultRetrySeconds));
    }
    headers.set("Content-Type", "application/json");
    return asLibraryResponse(new Response(JSON.stringify(error), { status, headers }));
  }
}

/** Discord's own rate limits always come with these headers. A ban comes from its firewall, which sends none. */
function hasRateLimitHeaders(headers: Headers): boolean {
  return [...headers.keys()].some((name) => name.startsWith("x-ratelimit-"));
}

type LibraryResponse = Awaited<ReturnType<RESTOptions["makeRequest"]>>;

function asLibraryResponse(response: Response): LibraryResponse {
  return response as LibraryResponse & Response;
}

function parseErrorBody(body: ArrayBuffer): z.output<typeof errorBody> {
  try {
    return errorBody.parse(JSON.parse(new TextDecoder().decode(body)));
  } catch {
    return { message: "The answer was not Discord's JSON" };
  }
}

import { API } from "@discordjs/core/http-only";
import { DiscordAPIError, HTTPError, type InternalRequest, RateLimitError, REST } from "@discordjs/rest";
import { RESTJSONErrorCodes } from "discord-api-types/v10";
import type { Config } from "../config.ts";
import { clip } from "../text/clip.ts";
import { sleep, withTimeout } from "../timeout.ts";
import type { DiscordBlocks } from "./blocks.ts";
import { DiscordError } from "./errors.ts";
import { BlockedRequest, createTransport } from "./transport.ts";

const attemptTimeoutMs = 8_000;
/** Covers a call's queueing and retries, and fits in the 30 s that a deferred reply has. */
const callTimeoutMs = 20_000;
const longestRateLimitWaitMs = 10_000;
const retryDelaysMs = [200, 600, 1_500];
/** After a deferral, the webhook can take 10 s to exist. Discord penalizes many 404s, so there are few retries. */
const unknownWebhookDelaysMs = [250, 1_500, 4_000, 7_000];
const maxAuditReasonLength = 512;
const maxQueues = 500;

export function createClient(config: Config, blocks: DiscordBlocks): API {
  return new API(new RetryingRest(config, blocks));
}

/** The library handles rate limits. Its own retries would repeat any failed call, so they are replaced here. */
class RetryingRest extends REST {
  readonly #config: Config;

  constructor(config: Config, blocks: DiscordBlocks) {
    super({
      api: config.DISCORD_API_BASE,
      makeRequest: createTransport(blocks),
      retries: 0,
      timeout: attemptTimeoutMs,
      rejectOnRateLimit: ({ retryAfter }) => retryAfter > longestRateLimitWaitMs,
      // A sweep interval would keep the object awake.
      hashSweepInterval: 0,
      handlerSweepInterval: 0,
    });
    this.#config = config;
  }

  override request(request: InternalRequest): Promise<unknown> {
    // The library keeps a queue for every channel and interaction token, and a busy server's object lives for days.
    if (this.handlers.size > maxQueues) this.handlers.sweep(({ inactive }) => inactive);
    const reason = request.reason && clip(request.reason, maxAuditReasonLength);
    return withTimeout(callTimeoutMs, async (signal) => {
      let uncertain = false;
      for (let attempt = 0; ; attempt++) {
        try {
          // The library forgets the token after any 401, so it is set for every attempt.
          this.setToken(this.#config.DISCORD_TOKEN);
          return await super.request({ ...request, reason, signal });
        } catch (thrown) {
          const error = toDiscordError(thrown, request, uncertain);
          // The earlier attempt got no response, but must have deleted it.
          if (uncertain && request.method === "DELETE" && error.status === 404) return undefined;
          const delay = this.#retryDelays(request, error)[attempt];
          if (delay === undefined || signal.aborted) throw error;
          uncertain = error.uncertain;
          await sleep(delay);
        }
      }
    });
  }

  #retryDelays(request: InternalRequest, { status, code }: DiscordError): readonly number[] {
    if (code === RESTJSONErrorCodes.UnknownWebhook) {
      const answersInteraction = request.fullRoute.startsWith(`/webhooks/${this.#config.DISCORD_APPLICATION_ID}/`);
      return answersInteraction ? unknownWebhookDelaysMs : [];
    }
    return (status === undefined || status >= 500) && isIdempotent(request) ? retryDelaysMs : [];
  }
}

function isIdempotent({ method, fullRoute, body }: InternalRequest): boolean {
  if (method !== "POST") return true;
  if (fullRoute === "/users/@me/channels" || fullRoute.endsWith("/bulk-delete")) return true;
  return typeof body === "object" && body !== null && "enforce_nonce" in body && body.enforce_nonce === true;
}

function toDiscordError(thrown: unknown, request: InternalRequest, uncertain: boolean): DiscordError {
  const route = request.fullRoute.replace(/^(\/(?:webhooks|interactions)\/\d+)\/[^/]+/, "$1/:token");
  const call = `${request.method} ${route}`;
  if (thrown instanceof BlockedRequest) {
    const { block, message } = thrown;
    return new DiscordError(`${call}: ${message}`, { status: block.reason === "ip-ban" ? 429 : 401, uncertain, block });
  }
  if (thrown instanceof DiscordAPIError) {
    return new DiscordError(`${call}: ${thrown.message}`, {
      status: thrown.status,
      code: Number(thrown.code),
      uncertain,
    });
  }
  if (thrown instanceof RateLimitError) {
    return new DiscordError(`${call}: rate limited for ${Math.ceil(thrown.retryAfter)} ms`, { status: 429, uncertain });
  }
  if (thrown instanceof HTTPError) {
    return new DiscordError(`${call}: HTTP ${thrown.status}`, { status: thrown.status, uncertain: true });
  }
  return new DiscordError(`${call}: no answer (${thrown instanceof Error ? thrown.name : "unknown"})`, {
    uncertain: true,
  });
}

import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import {
  DefaultWebSocketManagerOptions,
  type IIdentifyThrottler,
  type SessionInfo,
  WebSocketShard,
  WebSocketShardEvents,
  WebSocketShardStatus,
} from "@discordjs/ws";
import {
  type APIGatewayBotInfo,
  GatewayCloseCodes,
  type GatewayDispatchPayload,
  GatewayOpcodes,
  type GatewaySendPayload,
} from "discord-api-types/v10";
import { CAPABILITIES, type Checkpoint, type GatewayState, PORTAL_SWITCHES } from "../../src/platform/link/protocol.ts";
import { SetupError } from "./config.ts";
import { ALL_INTENTS, BAD_TOKEN, type DiscordApi, findMissingIntents, UNPRIVILEGED_INTENTS } from "./discord.ts";
import { computeIdentifyDelay } from "./identify-budget.ts";
import type { Log } from "./log.ts";
import { createRateLimiter } from "./rate-limiter.ts";
import { Watchdog } from "./watchdog.ts";

/** Closing with 1000 or 1001 would end the session; any other code leaves it for the next companion. */
const RESUMABLE_CLOSE_CODE = 4200;
const MAX_RECONNECT_DELAY_MS = 5_000;
const INTENT_CHECK_INTERVAL_MS = 5 * 60_000;
/**
 * Discord allows 120, including heartbeats. This is also below the library's own limit, because a payload that is
 * queued there when the connection drops is sent in the next new session, which may be days later.
 */
const SENDS_PER_MINUTE = 110;
const FATAL_CLOSES: Record<number, string> = {
  [GatewayCloseCodes.AuthenticationFailed]: BAD_TOKEN,
  [GatewayCloseCodes.InvalidShard]: "Discord rejected the shard count. Restart the companion.",
  [GatewayCloseCodes.ShardingRequired]: "The bot needs more shards now. Restart the companion.",
  [GatewayCloseCodes.InvalidAPIVersion]: "Discord no longer supports this gateway version. Update the companion.",
  [GatewayCloseCodes.InvalidIntents]: "Discord rejected the gateway intents as invalid. Update the companion.",
};

export class NotConnectedError extends Error {}

/** What all shards of a companion share. */
export interface Bot {
  token: string;
  apiBase: string;
  api: DiscordApi;
  info: APIGatewayBotInfo;
  throttler: IIdentifyThrottler;
}

export interface GatewayOptions {
  bot: Bot;
  shardId: number;
  resumeFrom: Checkpoint | null;
  /** Resolves once the lease is valid, so that no other companion can be active. */
  whenLeased(): Promise<void>;
  log: Log;
}

interface GatewayEvents {
  dispatch: [GatewayDispatchPayload, sessionId: string];
  state: [];
  /** `isStalled` has changed. */
  stall: [];
  error: [unknown];
}

/** One shard's connection to Discord. The library reconnects; this decides when it may, and with which session. */
export class Gateway extends EventEmitter<GatewayEvents> {
  latencyMs: number | null = null;
  /** The session, as of the last event emitted. */
  position: Checkpoint | null;
  readonly #options: GatewayOptions;
  readonly #intentCheck = setInterval(() => this.#checkForNewIntents().catch(this.#fail), INTENT_CHECK_INTERVAL_MS);
  readonly #rateLimit = createRateLimiter(SENDS_PER_MINUTE, 60_000);
  readonly #watchdog = new Watchdog({ probe: () => this.#probe(), onChange: () => this.emit("stall") });
  #probeSentAt: number | undefined;
  #shard: WebSocketShard | undefined;
  #isConnecting = false;
  #connected = false;
  #intents: number | undefined;
  /** Intents that Discord refused although their switches were on. */
  #refused: number | undefined;
  #failedAttempts = 0;

  constructor(options: GatewayOptions) {
    super();
    this.#options = options;
    this.position = options.resumeFrom?.shardCount === options.bot.info.shards ? options.resumeFrom : null;
    this.#open();
  }

  get state(): GatewayState {
    return {
      connected: this.#connected,
      refusedIntents: this.#intents ? findMissingIntents(this.#intents) : [],
      capabilities: [...CAPABILITIES],
      sessionId: this.position?.sessionId,
    };
  }

  /** Whether Discord has stopped answering, so that events may be missing although the connection is open. */
  get isStalled(): boolean {
    return this.#watchdog.isStalled;
  }

  /** Resolves once the payload is sent, which can take minutes under the rate limit. */
  send(payload: GatewaySendPayload): Promise<void> {
    return this.#rateLimit(async () => {
      await this.#options.whenLeased();
      if (!this.#shard || !this.#connected) throw new NotConnectedError("The gateway is not connected.");
      await this.#shard.send(payload);
    });
  }

  async stop(): Promise<void> {
    clearInterval(this.#intentCheck);
    this.#watchdog.stop();
    const shard = this.#shard;
    this.#shard = undefined;
    // If it is destroyed during a handshake, the library leaves its socket open with no error listener.
    if (this.#isConnecting)
      shard?.once(WebSocketShardEvents.Hello, () => void shard.destroy({ code: RESUMABLE_CLOSE_CODE }));
    else await shard?.destroy({ code: RESUMABLE_CLOSE_CODE });
  }

  readonly #fail = (error: unknown): void => void this.emit("error", error);

  #open(): void {
    const { bot, shardId, log } = this.#options;
    const shardCount = bot.info.shards;
    const options = { ...DefaultWebSocketManagerOptions, token: bot.token, shardCount, gatewayInformation: bot.info };
    const intents = (): number => this.#intents ?? UNPRIVILEGED_INTENTS;
    const isCurrent = (): boolean => this.#shard === shard;
    let networkFailed = false;

    const shard: WebSocketShard = new WebSocketShard(
      {
        get options() {
          return { ...options, intents: intents() };
        },
        waitForIdentify: (id, signal) => bot.throttler.waitForIdentify(id, signal),
        retrieveSessionInfo: async () => {
          // While idle, the library calls this only right before connecting, so this is where we can delay it.
          if (shard.status === WebSocketShardStatus.Idle) {
            if (isCurrent()) await this.#prepareToConnect().catch(this.#fail);
            if (!isCurrent()) return new Promise(() => {});
            networkFailed = false;
            this.#isConnecting = true;
          }
          return this.#buildSessionInfo();
        },
        updateSessionInfo: (_id, session) => {
          // The library gives up its session after any network error, though Discord would resume it.
          if (!isCurrent() || (!session && networkFailed)) return;
          if (!session) this.position = null;
          else if (session.sessionId !== this.position?.sessionId) {
            const { sessionId, resumeURL: resumeUrl, sequence: seq } = session;
            this.position = { sessionId, resumeUrl, seq, shardCount, intents: intents() };
          }
        },
      },
      shardId,
    );
    this.#shard = shard;

    shard.on(WebSocketShardEvents.Dispatch, (dispatch) => {
      if (!isCurrent() || !this.position) return;
      this.position = { ...this.position, seq: Math.max(this.position.seq, dispatch.s ?? 0) };
      this.emit("dispatch", dispatch, this.position.sessionId);
      this.#watchdog.feed();
    });
    shard.on(WebSocketShardEvents.Hello, () => {
      this.#isConnecting = false;
    });
    shard.on(WebSocketShardEvents.Ready, () => this.#onConnected("Started a gateway session"));
    shard.on(WebSocketShardEvents.Resumed, () => this.#onConnected("Resumed the gateway session"));
    shard.on(WebSocketShardEvents.HeartbeatComplete, ({ latency }) => {
      if (!isCurrent()) return;
      // The library measures from its own last heartbeat, even if this is the answer to a probe.
      this.latencyMs = this.#probeSentAt === undefined ? latency : Date.now() - this.#probeSentAt;
      this.#probeSentAt = undefined;
      this.#watchdog.feed();
    });
    shard.on(WebSocketShardEvents.SocketError, ({ message }) => {
      networkFailed = true;
      log.warn("The gateway connection failed", { cause: message });
    });
    shard.on(WebSocketShardEvents.Closed, (code) => isCurrent() && this.#onClosed(code));
    // Every error is followed by a close code, which is more informative.
    shard.on(WebSocketShardEvents.Error, ({ message }) => log.debug(message));
    shard.connect().catch(() => {});
  }

  #probe(): void {
    if (!this.#connected) return;
    this.#probeSentAt = Date.now();
    // If it can't be sent, it gets no answer, which is all that the watchdog needs to know.
    this.#shard?.send({ op: GatewayOpcodes.Heartbeat, d: this.position?.seq ?? null }).catch(() => {});
  }

  #buildSessionInfo(): SessionInfo | null {
    if (!this.position) return null;
    const { sessionId, resumeUrl, seq: sequence, shardCount } = this.position;
    // The session's resume URL may be permanently unreachable.
    const resumeURL = this.#failedAttempts > 2 ? this.#options.bot.info.url : resumeUrl;
    return { sessionId, resumeURL, sequence, shardCount, shardId: this.#options.shardId };
  }

  async #prepareToConnect(): Promise<void> {
    const { bot, whenLeased, log } = this.#options;
    if (this.#failedAttempts > 0) await sleep(Math.min(125 * 2 ** this.#failedAttempts, MAX_RECONNECT_DELAY_MS));
    this.#failedAttempts++;

    // A normal takeover makes no REST call, so it works while Discord's REST API is down.
    if (this.position?.intents === ALL_INTENTS) this.#intents = ALL_INTENTS;
    else if (!this.position || !this.#intents) this.#intents = await this.#chooseIntents();
    // A session keeps the intents it started with.
    if (this.position?.intents !== this.#intents) this.position = null;
    if (!this.position) {
      const { session_start_limit: limit } = await bot.api.fetchGatewayInfo();
      const waitMs = computeIdentifyDelay(limit, bot.info.shards);
      if (waitMs > 0)
        log.warn("Close to Discord's daily limit on new sessions; waiting before connecting", {
          remaining: limit.remaining,
          waitMs,
        });
      await sleep(waitMs);
    }
    await whenLeased();
  }

  async #chooseIntents(): Promise<number> {
    const allowed = await this.#options.bot.api.fetchAllowedIntents();
    if (allowed === this.#refused) return UNPRIVILEGED_INTENTS;
    this.#refused = undefined;
    return allowed;
  }

  /** Starts a new session once the operator has turned a missing intent on. */
  async #checkForNewIntents(): Promise<void> {
    if (!this.#connected || this.state.refusedIntents.length === 0) return;
    if ((await this.#chooseIntents()) === this.#intents || !this.#shard) return;
    const shard = this.#shard;
    this.#connected = false;
    this.position = null;
    this.emit("state");
    this.#open();
    await shard.destroy();
  }

  #onConnected(message: string): void {
    const { log } = this.#options;
    this.#connected = true;
    this.#failedAttempts = 0;
    log.info(message);
    for (const intent of findMissingIntents(this.#intents ?? 0)) {
      log.warn(
        `Running without a privileged intent. Turn on "${PORTAL_SWITCHES[intent]}" on the Developer Portal's Bot ` +
          'page. Bots with 10,000 or more users must apply for it (see "Privileged intents" in ' +
          "docs/operators/deployment.md).",
      );
    }
    this.emit("state");
  }

  #onClosed(code: number): void {
    this.#options.log.info("The gateway connection closed", { code });
    this.#isConnecting = false;
    this.#connected = false;
    this.latencyMs = null;
    this.#probeSentAt = undefined;
    this.emit("state");
    const fatal = FATAL_CLOSES[code];
    if (fatal) this.#fail(new SetupError(fatal));
    if (code === GatewayCloseCodes.DisallowedIntents) {
      this.#refused = this.#intents;
      this.position = null;
      this.#open();
    }
  }
}

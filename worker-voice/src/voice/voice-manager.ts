import { setTimeout as sleep } from "node:timers/promises";
import { GatewayDispatchEvents as Dispatch, type GatewayDispatchPayload } from "discord-api-types/v10";
import pLimit from "p-limit";
import type { EventBody, Handover, ReplyData, RequestData } from "../../../src/platform/link/protocol.ts";
import { getGuildId } from "../events.ts";
import type { Gateway } from "../gateway.ts";
import { getErrorMessage, type Log } from "../log.ts";
import { getProblem, type Lookup, type MediaSource } from "./media.ts";
import { buildLeavePayload } from "./payloads.ts";
import type { Player } from "./player.ts";
import type { VoiceCall } from "./voice-call.ts";

const LEASE_CHECK_INTERVAL_MS = 250;
/** How long a lookup's result is kept for the Worker to fetch. */
const RESULT_LIFETIME_MS = 120_000;

type LookupReply = ReplyData<"trackLookup">;

export interface VoiceDependencies {
  /** Loads the media source on first use. */
  getMedia(): Promise<MediaSource>;
  /** Whether another companion may have taken over by now. */
  hasLeaseExpired(): boolean;
  handover: Handover | undefined;
}

interface VoiceManagerOptions extends VoiceDependencies {
  gateway: Gateway;
  log: Log;
  report(guildId: string, event: EventBody): void;
}

interface VoiceSession {
  session: string;
  call: VoiceCall;
  player: Player;
}

/**
 * Manages one shard's voice sessions during one term. The voice library is loaded only when there is something to play.
 */
export class VoiceManager {
  readonly #options: VoiceManagerOptions;
  readonly #sessions = new Map<string, VoiceSession>();
  /** Each server's last session that ended here. A request that was already in flight must not restart it. */
  readonly #ended = new Map<string, EventBody & { kind: "voiceEnd" }>();
  /** The servers where Discord may still show the bot in a channel from an earlier connection. */
  readonly #maybeInVoice: Set<string>;
  readonly #lookups = new Map<string, Promise<LookupReply>>();
  readonly #leaseCheck = setInterval(() => this.#checkLease(), LEASE_CHECK_INTERVAL_MS);
  /** Keeps requests in order while the voice library loads. */
  readonly #enqueue = pLimit(1);
  #stopped = false;

  constructor(options: VoiceManagerOptions) {
    this.#options = options;
    const { gateway, handover = { guildIds: [], since: 0 }, report } = options;
    this.#maybeInVoice = new Set(handover.guildIds);
    const reportInterruptions = (): void => {
      if (!gateway.state.connected) return;
      gateway.off("state", reportInterruptions);
      for (const guildId of handover.guildIds)
        report(guildId, { kind: "voiceInterrupt", data: { since: handover.since } });
    };
    gateway.on("state", reportInterruptions).on("dispatch", (dispatch) => this.#onDispatch(dispatch));
  }

  async lookUp({ id, waitMs, ...lookup }: RequestData<"trackLookup">): Promise<LookupReply> {
    const result = this.#lookups.get(id) ?? this.#startLookup(id, lookup);
    const pending = sleep<LookupReply>(waitMs, { status: "pending" }, { ref: false });
    return Promise.race([result, pending]);
  }

  play(guildId: string, desired: RequestData<"voicePlay">): Promise<void> {
    return this.#enqueue(async () => {
      const ended = this.#ended.get(guildId);
      if (ended?.data.session === desired.session) return this.#options.report(guildId, ended);
      if (this.#sessions.get(guildId)?.session !== desired.session) await this.#join(guildId, desired);
      this.#sessions.get(guildId)?.player.apply(desired);
    });
  }

  async leave(guildId: string): Promise<void> {
    // Wait for the gateway outside the queue, or its rate limit would delay every server's requests.
    const { sent } = await this.#enqueue(() => {
      this.#closeSession(guildId);
      this.#ended.delete(guildId);
      return { sent: this.#options.gateway.send(buildLeavePayload(guildId)) };
    });
    await sent;
    if (!this.#sessions.has(guildId)) this.#maybeInVoice.delete(guildId);
  }

  /** Stops playing but stays in the channels, since the next companion takes them over. */
  stop(): void {
    this.#stopped = true;
    clearInterval(this.#leaseCheck);
    for (const guildId of this.#sessions.keys()) this.#closeSession(guildId);
  }

  async #join(guildId: string, { session, channelId, botId }: RequestData<"voicePlay">): Promise<void> {
    const { gateway } = this.#options;
    const [{ VoiceCall }, { Player }, media] = await Promise.all([
      import("./voice-call.ts"),
      import("./player.ts"),
      this.#options.getMedia(),
    ]);
    if (this.#stopped) return;
    this.#closeSession(guildId);
    const log = this.#options.log.with({ guildId });
    const report = (event: EventBody): void => this.#options.report(guildId, event);

    const player = new Player({ media, report, log });
    const mayBeInVoice = this.#maybeInVoice.has(guildId);
    const call = new VoiceCall({ guildId, channelId, botId, mayBeInVoice, player: player.audioPlayer, gateway, log });
    call.on("move", (channelId) => report({ kind: "voiceMove", data: { session, channelId } }));
    call.on("end", (problem) => {
      const event = { kind: "voiceEnd", data: { session, problem } } as const;
      this.#closeSession(guildId);
      this.#ended.set(guildId, event);
      report(event);
    });
    this.#maybeInVoice.add(guildId);
    this.#sessions.set(guildId, { session, call, player });
  }

  #closeSession(guildId: string): void {
    const existing = this.#sessions.get(guildId);
    this.#sessions.delete(guildId);
    existing?.player.stop();
    existing?.call.close();
  }

  #onDispatch(dispatch: GatewayDispatchPayload): void {
    if (dispatch.t === Dispatch.Ready) for (const { call } of this.#sessions.values()) call.onDispatch(dispatch);
    else this.#sessions.get(getGuildId(dispatch) ?? "")?.call.onDispatch(dispatch);
  }

  /** Without the Worker we cannot know whether a standby has taken over, and two companions must never play at once. */
  #checkLease(): void {
    if (this.#sessions.size === 0 || !this.#options.hasLeaseExpired()) return;
    this.#options.log.warn("The shard lease expired; stopping the music");
    for (const guildId of this.#sessions.keys()) {
      this.#closeSession(guildId);
      this.#options.report(guildId, { kind: "voiceInterrupt", data: { since: Date.now() } });
    }
  }

  #startLookup(id: string, lookup: Lookup): Promise<LookupReply> {
    const result = this.#options
      .getMedia()
      .then((media) => media.lookUp(lookup))
      .then(
        (found): LookupReply => ({ status: "found", ...found }),
        (error: unknown): LookupReply => {
          this.#options.log.info("A track lookup failed", {
            problem: getProblem(error),
            cause: getErrorMessage(error),
          });
          return { status: "failed", problem: getProblem(error) };
        },
      )
      .finally(() => setTimeout(() => this.#lookups.delete(id), RESULT_LIFETIME_MS).unref());
    this.#lookups.set(id, result);
    return result;
  }
}

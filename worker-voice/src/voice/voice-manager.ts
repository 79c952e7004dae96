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
/** How long the result of a lookup waits for the Worker to come back for it. */
const RESULT_LIFETIME_MS = 120_000;

type LookupReply = ReplyData<"trackLookup">;

export interface VoiceDependencies {
  /** Loads it on first use. */
  media(): Promise<MediaSource>;
  /** Whether another companion may have taken over by now. */
  leaseHasLapsed(): boolean;
  handover: Handover | undefined;
}

interface VoiceManagerOptions extends VoiceDependencies {
  gateway: Gateway;
  log: Log;
  report(guildId: string, event: EventBody): void;
}

interface VoiceSession {
  session: string;
  room: VoiceCall;
  deck: Player;
}

/** The voice channels of one shard during one term. The voice library loads only when there is something to play. */
export class VoiceManager {
  readonly #options: VoiceManagerOptions;
  readonly #stays = new Map<string, VoiceSession>();
  /** Each server's last session that ended here. An order that was already on its way must not revive it. */
  readonly #ended = new Map<string, EventBody & { kind: "voiceEnd" }>();
  /** Where Discord may still show the bot in a channel from an earlier connection. */
  readonly #seated: Set<string>;
  readonly #lookups = new Map<string, Promise<LookupReply>>();
  readonly #leaseCheck = setInterval(() => this.#checkLease(), LEASE_CHECK_INTERVAL_MS);
  /** Keeps orders in sequence while the library loads. */
  readonly #inTurn = pLimit(1);
  #stopped = false;

  constructor(options: VoiceManagerOptions) {
    this.#options = options;
    const { gateway, handover = { guildIds: [], since: 0 }, report } = options;
    this.#seated = new Set(handover.guildIds);
    const askForOrders = (): void => {
      if (!gateway.state.connected) return;
      gateway.off("state", askForOrders);
      for (const guildId of handover.guildIds)
        report(guildId, { kind: "voiceInterrupt", data: { since: handover.since } });
    };
    gateway.on("state", askForOrders).on("dispatch", (dispatch) => this.#hear(dispatch));
  }

  async lookUp({ id, waitMs, ...lookup }: RequestData<"trackLookup">): Promise<LookupReply> {
    const result = this.#lookups.get(id) ?? this.#startLookup(id, lookup);
    const pending = sleep<LookupReply>(waitMs, { status: "pending" }, { ref: false });
    return Promise.race([result, pending]);
  }

  play(guildId: string, plan: RequestData<"voicePlay">): Promise<void> {
    return this.#inTurn(async () => {
      const ended = this.#ended.get(guildId);
      if (ended?.data.session === plan.session) return this.#options.report(guildId, ended);
      if (this.#stays.get(guildId)?.session !== plan.session) await this.#join(guildId, plan);
      this.#stays.get(guildId)?.deck.follow(plan);
    });
  }

  async leave(guildId: string): Promise<void> {
    // The turn does not wait for the gateway, whose rate limit would then hold up every server's orders.
    const { sent } = await this.#inTurn(() => {
      this.#drop(guildId);
      this.#ended.delete(guildId);
      return { sent: this.#options.gateway.send(buildLeavePayload(guildId)) };
    });
    await sent;
    if (!this.#stays.has(guildId)) this.#seated.delete(guildId);
  }

  /** Falls silent but leaves no channel, since the next companion takes them over. */
  stop(): void {
    this.#stopped = true;
    clearInterval(this.#leaseCheck);
    for (const guildId of this.#stays.keys()) this.#drop(guildId);
  }

  async #join(guildId: string, { session, channelId, botId }: RequestData<"voicePlay">): Promise<void> {
    const { gateway } = this.#options;
    const [{ VoiceCall }, { Player }, media] = await Promise.all([
      import("./voice-call.ts"),
      import("./player.ts"),
      this.#options.media(),
    ]);
    if (this.#stopped) return;
    this.#drop(guildId);
    const log = this.#options.log.with({ guildId });
    const report = (event: EventBody): void => this.#options.report(guildId, event);

    const deck = new Player({ media, report, log });
    const seated = this.#seated.has(guildId);
    const room = new VoiceCall({ guildId, channelId, botId, seated, player: deck.player, gateway, log });
    room.on("move", (channelId) => report({ kind: "voiceMove", data: { session, channelId } }));
    room.on("end", (problem) => {
      const event = { kind: "voiceEnd", data: { session, problem } } as const;
      this.#drop(guildId);
      this.#ended.set(guildId, event);
      report(event);
    });
    this.#seated.add(guildId);
    this.#stays.set(guildId, { session, room, deck });
  }

  #drop(guildId: string): void {
    const stay = this.#stays.get(guildId);
    this.#stays.delete(guildId);
    stay?.deck.stop();
    stay?.room.close();
  }

  #hear(dispatch: GatewayDispatchPayload): void {
    if (dispatch.t === Dispatch.Ready) for (const { room } of this.#stays.values()) room.hear(dispatch);
    else this.#stays.get(getGuildId(dispatch) ?? "")?.room.hear(dispatch);
  }

  /** Cut off from the Worker, we cannot know whether a standby is playing, and two must never play at once. */
  #checkLease(): void {
    if (this.#stays.size === 0 || !this.#options.leaseHasLapsed()) return;
    this.#options.log.warn("The lease ran out; stopping the music");
    for (const guildId of this.#stays.keys()) {
      this.#drop(guildId);
      this.#options.report(guildId, { kind: "voiceInterrupt", data: { since: Date.now() } });
    }
  }

  #startLookup(id: string, lookup: Lookup): Promise<LookupReply> {
    const result = this.#options
      .media()
      .then((media) => media.lookUp(lookup))
      .then(
        (found): LookupReply => ({ status: "found", ...found }),
        (error: unknown): LookupReply => {
          this.#options.log.info("A lookup failed", { problem: getProblem(error), cause: getErrorMessage(error) });
          return { status: "failed", problem: getProblem(error) };
        },
      )
      .finally(() => setTimeout(() => this.#lookups.delete(id), RESULT_LIFETIME_MS).unref());
    this.#lookups.set(id, result);
    return result;
  }
}

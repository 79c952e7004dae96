import type { GatewayDispatchPayload } from "discord-api-types/v10";
import type { CompanionFrame, LinkFrame } from "../../src/platform/link/protocol.ts";
import { EventSender } from "./event-sender.ts";
import { toLinkEvent } from "./events.ts";
import { Gateway, type GatewayOptions } from "./gateway.ts";
import { getErrorMessage, type Log } from "./log.ts";
import { handleRequest } from "./requests.ts";
import { type VoiceDependencies, VoiceManager } from "./voice/voice-manager.ts";

export interface ActiveShardOptions extends GatewayOptions, VoiceDependencies {
  term: number;
  /** False when the link is down. */
  send(frame: CompanionFrame): boolean;
}

/** All that a companion does for one shard during one term. Nothing of it outlives the term. */
export class ActiveShard {
  readonly term: number;
  readonly gateway: Gateway;
  readonly outbox: EventSender;
  readonly #voice: VoiceManager;
  readonly #send: ActiveShardOptions["send"];
  readonly #log: Log;
  readonly #apiBase: string;

  constructor(options: ActiveShardOptions) {
    const { term, send, log } = options;
    this.term = term;
    this.#send = send;
    this.#log = log;
    this.#apiBase = options.bot.apiBase;
    this.outbox = new EventSender({
      send: (batch) => send({ type: "batch", term, ...batch }),
      position: () => this.gateway.position,
    });
    this.gateway = new Gateway(options)
      .on("dispatch", (dispatch, sessionId) => this.#forward(dispatch, sessionId))
      .on("state", () => this.#reportState());

    // What the players report is numbered apart from what Discord sends.
    const stream = `voice-${crypto.randomUUID()}`;
    let seq = 0;
    this.#voice = new VoiceManager({
      ...options,
      gateway: this.gateway,
      report: (guildId, event) => this.outbox.push({ ...event, guildId, stream, seq: ++seq, at: Date.now() }),
    });
  }

  /** The link is back, and the lease is still ours. */
  carryOn(): void {
    this.#reportState();
    this.outbox.resend();
  }

  async obey(order: Extract<LinkFrame, { type: "order" }>): Promise<void> {
    const { gateway, outbox } = this;
    const outcome = await handleRequest(order, { gateway, outbox, voice: this.#voice, apiBase: this.#apiBase });
    this.#send({ type: "reply", term: this.term, id: order.id, outcome });
  }

  async end(): Promise<void> {
    this.#voice.stop();
    this.outbox.stop();
    await this.gateway.stop();
  }

  #reportState(): void {
    this.#send({ type: "state", term: this.term, state: this.gateway.state });
  }

  #forward(dispatch: GatewayDispatchPayload, stream: string): void {
    const lostBefore = this.outbox.buffer.overflow;
    try {
      const event = toLinkEvent(dispatch);
      if (event) this.outbox.push({ ...event, stream, seq: dispatch.s, at: Date.now() });
      else this.outbox.wake();
    } catch (error) {
      // Crashing would only have the same dispatch replayed to the next companion.
      this.#log.error("Skipped a dispatch of unexpected shape", {
        dispatch: dispatch.t,
        cause: getErrorMessage(error),
      });
    }
    if (lostBefore === 0 && this.outbox.buffer.overflow > 0) this.#log.error("The buffer is full; dropping old events");
  }
}

import type { GatewayDispatchPayload } from "discord-api-types/v10";
import type { CompanionFrame, LinkFrame } from "../../src/platform/link/protocol.ts";
import { Gateway, type GatewayOptions } from "./gateway.ts";
import { type Log, messageOf } from "./log.ts";
import { carryOut } from "./orders.ts";
import { Outbox } from "./outbox.ts";
import { trim } from "./trim.ts";
import { Voice, type VoiceSetting } from "./voice/index.ts";

export interface DutyOptions extends GatewayOptions, VoiceSetting {
  term: number;
  /** False when the link is down. */
  send(frame: CompanionFrame): boolean;
}

/** All that a companion does for one shard during one term. Nothing of it outlives the term. */
export class Duty {
  readonly term: number;
  readonly gateway: Gateway;
  readonly outbox: Outbox;
  readonly #voice: Voice;
  readonly #send: DutyOptions["send"];
  readonly #log: Log;
  readonly #apiBase: string;

  constructor(options: DutyOptions) {
    const { term, send, log } = options;
    this.term = term;
    this.#send = send;
    this.#log = log;
    this.#apiBase = options.bot.apiBase;
    this.outbox = new Outbox({
      send: (batch) => send({ type: "batch", term, ...batch }),
      position: () => this.gateway.position,
    });
    this.gateway = new Gateway(options)
      .on("dispatch", (dispatch, sessionId) => this.#forward(dispatch, sessionId))
      .on("state", () => this.#reportState());

    // What the players report is numbered apart from what Discord sends.
    const stream = `voice-${crypto.randomUUID()}`;
    let seq = 0;
    this.#voice = new Voice({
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
    const outcome = await carryOut(order, { gateway, outbox, voice: this.#voice, apiBase: this.#apiBase });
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
      const event = trim(dispatch);
      if (event) this.outbox.push({ ...event, stream, seq: dispatch.s, at: Date.now() });
      else this.outbox.wake();
    } catch (error) {
      // Crashing would only have the same dispatch replayed to the next companion.
      this.#log.error("Skipped a dispatch of unexpected shape", { dispatch: dispatch.t, cause: messageOf(error) });
    }
    if (lostBefore === 0 && this.outbox.buffer.overflow > 0) this.#log.error("The buffer is full; dropping old events");
  }
}

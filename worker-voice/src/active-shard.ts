import type { GatewayDispatchPayload } from "discord-api-types/v10";
import {
  affectsRoleHierarchy,
  type CompanionFrame,
  type LinkFrame,
  MAX_PENDING_SERVERS,
} from "../../src/platform/link/protocol.ts";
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

/** Everything that a companion runs for one shard while it holds the lease. A new term gets a new instance. */
export class ActiveShard {
  readonly term: number;
  readonly gateway: Gateway;
  readonly sender: EventSender;
  readonly #voice: VoiceManager;
  readonly #send: ActiveShardOptions["send"];
  readonly #log: Log;
  readonly #apiBase: string;
  /** What the link was last told by `#reportPendingRoles`, as text. */
  #reportedPending = "";

  constructor(options: ActiveShardOptions) {
    const { term, send, log } = options;
    this.term = term;
    this.#send = send;
    this.#log = log;
    this.#apiBase = options.bot.apiBase;
    this.sender = new EventSender({
      send: (batch) => send({ type: "batch", term, ...batch }),
      position: () => this.gateway.position,
    });
    this.gateway = new Gateway(options)
      .on("dispatch", (dispatch, sessionId) => this.#forward(dispatch, sessionId))
      .on("state", () => this.#reportState())
      .on("stall", () => this.#reportPendingRoles());

    // Player events have their own stream, numbered separately from Discord's.
    const stream = `voice-${crypto.randomUUID()}`;
    let seq = 0;
    this.#voice = new VoiceManager({
      ...options,
      gateway: this.gateway,
      report: (guildId, event) => this.sender.push({ ...event, guildId, stream, seq: ++seq, at: Date.now() }),
    });
  }

  /** Called when the link confirms the lease, including after a reconnect. */
  resume(): void {
    // The link has just cleared its list, and starts trusting it as soon as it gets the state.
    this.#reportedPending = "";
    this.#reportPendingRoles();
    this.#reportState();
    this.sender.resend();
  }

  acknowledge(batchId: number, retry: string[]): void {
    this.sender.acknowledge(batchId, retry);
    this.#reportPendingRoles();
  }

  async handleRequest(request: Extract<LinkFrame, { type: "order" }>): Promise<void> {
    const { gateway, sender } = this;
    const outcome = await handleRequest(request, { gateway, sender, voice: this.#voice, apiBase: this.#apiBase });
    this.#send({ type: "reply", term: this.term, id: request.id, outcome });
  }

  async stop(): Promise<void> {
    this.#voice.stop();
    this.sender.stop();
    await this.gateway.stop();
  }

  #reportState(): void {
    this.#send({ type: "state", term: this.term, state: this.gateway.state });
  }

  /** This overtakes the batches, so the Worker stops using its cached roles even while their events are held up. */
  #reportPendingRoles(): void {
    const guildIds = this.sender.buffer.serversWithRoleChanges;
    const servers = this.gateway.isStalled || guildIds.length > MAX_PENDING_SERVERS ? "all" : guildIds;
    if (String(servers) === this.#reportedPending) return;
    this.#reportedPending = String(servers);
    this.#send({ type: "pendingRoles", term: this.term, servers });
  }

  #forward(dispatch: GatewayDispatchPayload, stream: string): void {
    const droppedBefore = this.sender.buffer.overflow;
    try {
      const event = toLinkEvent(dispatch);
      if (event) this.sender.push({ ...event, stream, seq: dispatch.s, at: Date.now() });
      else this.sender.scheduleSend();
      if (event && affectsRoleHierarchy(event)) this.#reportPendingRoles();
    } catch (error) {
      // Crashing would not help: Discord would replay the same dispatch to the next companion.
      this.#log.error("Skipped a gateway event with an unexpected format", {
        dispatch: dispatch.t,
        cause: getErrorMessage(error),
      });
    }
    if (droppedBefore === 0 && this.sender.buffer.overflow > 0)
      this.#log.error("The event buffer is full; dropping the oldest events");
  }
}

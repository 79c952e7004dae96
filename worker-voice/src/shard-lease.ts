import { EventEmitter, once } from "node:events";
import { LEASE_MS, type LinkFrame, PING_INTERVAL_MS } from "../../src/platform/link/protocol.ts";
import { ActiveShard } from "./active-shard.ts";
import type { Bot } from "./gateway.ts";
import type { Link } from "./link.ts";
import type { Log } from "./log.ts";
import type { MediaSource } from "./voice/media.ts";

/** The companion treats the lease as expired this much earlier than the link does. */
const SAFETY_MARGIN_MS = 1_000;

export interface ShardLeaseOptions {
  bot: Bot;
  shardId: number;
  link: Link;
  log: Log;
  mayClaim(): boolean;
  getMedia(): Promise<MediaSource>;
}

export interface ShardHealth {
  shard: number;
  link: boolean;
  role: "active" | "standby";
  term: number | null;
  gateway: boolean;
  /** The sequence number of the last event from Discord. */
  seq: number | null;
  buffered: number;
  overflow: number;
}

/** A companion's lease on one shard. It stands by and claims the lease, and runs an `ActiveShard` while it holds it. */
export class ShardLease extends EventEmitter<{ role: []; renewed: []; error: [unknown] }> {
  readonly #options: ShardLeaseOptions;
  readonly #claimTimer = setInterval(() => this.claim(), PING_INTERVAL_MS);
  #shard: ActiveShard | undefined;
  /** Whether the current connection has confirmed the active shard's term. */
  #confirmed = false;
  #lastPingAt = Number.NEGATIVE_INFINITY;

  constructor(options: ShardLeaseOptions) {
    super();
    this.#options = options;
    options.link
      .on("open", () => this.claim())
      .on("frame", (frame) => this.#receive(frame))
      .on("pong", (sentAt) => {
        this.#lastPingAt = sentAt;
        this.emit("renewed");
      })
      .on("close", () => {
        this.#confirmed = false;
      });
  }

  get isActive(): boolean {
    return this.#shard !== undefined;
  }

  get health(): ShardHealth {
    return {
      shard: this.#options.shardId,
      link: this.#options.link.connected,
      role: this.#shard ? "active" : "standby",
      term: this.#shard?.term ?? null,
      gateway: this.#shard?.gateway.state.connected ?? false,
      seq: this.#shard?.gateway.position?.seq ?? null,
      buffered: this.#shard?.sender.buffer.length ?? 0,
      overflow: this.#shard?.sender.buffer.overflow ?? 0,
    };
  }

  claim(): void {
    if (this.#confirmed || !this.#options.mayClaim()) return;
    this.#options.link.send({ type: "claim", heldTerm: this.#shard?.term ?? null });
  }

  /** Releases the lease, so that a standby need not wait for it to expire. */
  async release(): Promise<void> {
    const term = this.#shard?.term;
    // The shard stops acting at once, so do not wait for Discord to confirm that the gateway has closed.
    const closed = this.#standBy();
    if (term !== undefined) this.#options.link.send({ type: "release", term });
    await closed;
  }

  async close(): Promise<void> {
    clearInterval(this.#claimTimer);
    await this.release();
    await this.#options.link.close();
  }

  /**
   * Measured from when a ping was sent, so that a process that wakes from a freeze knows that its lease has expired.
   */
  get #isLeased(): boolean {
    return this.#confirmed && !this.#hasExpired;
  }

  get #hasExpired(): boolean {
    return performance.now() >= this.#lastPingAt + LEASE_MS - SAFETY_MARGIN_MS;
  }

  #receive(frame: LinkFrame): void {
    const shard = this.#shard;
    if (frame.type === "lease") this.#takeLease(frame);
    else if (frame.type === "standby") void this.#standBy();
    else if (frame.type === "ack") shard?.acknowledge(frame.id, frame.retry);
    else if (this.#isLeased && frame.term === shard?.term) void shard.handleRequest(frame);
  }

  #takeLease({ term, checkpoint, voice }: Extract<LinkFrame, { type: "lease" }>): void {
    const { bot, shardId, link, log, mayClaim, getMedia } = this.#options;
    if (!mayClaim()) {
      link.send({ type: "release", term });
      return;
    }
    if (this.#shard?.term !== term) {
      void this.#shard?.stop();
      log.info("Active", { term });
      this.#shard = new ActiveShard({
        bot,
        shardId,
        log,
        term,
        resumeFrom: checkpoint,
        getMedia,
        handover: voice,
        hasLeaseExpired: () => this.#hasExpired,
        send: (frame) => this.#confirmed && this.#shard?.term === term && link.send(frame),
        whenLeased: async () => {
          while (!this.#isLeased && this.#shard?.term === term) await once(this, "renewed");
        },
      });
      this.#shard.gateway.on("error", (error) => this.emit("error", error));
    }
    this.#confirmed = true;
    this.#shard.resume();
    this.emit("renewed");
    this.emit("role");
  }

  async #standBy(): Promise<void> {
    const shard = this.#shard;
    if (!shard) return;
    this.#shard = undefined;
    this.#confirmed = false;
    this.#options.log.info("Standing by", { endedTerm: shard.term });
    this.emit("role");
    await shard.stop();
  }
}

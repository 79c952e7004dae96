import { EventEmitter, once } from "node:events";
import { LEASE_MS, type LinkFrame, PING_INTERVAL_MS } from "../../src/platform/link/protocol.ts";
import { ActiveShard } from "./active-shard.ts";
import type { Bot } from "./gateway.ts";
import type { Link } from "./link.ts";
import type { Log } from "./log.ts";
import type { MediaSource } from "./voice/media.ts";

/** We count the lease as over this much sooner than the link does. */
const SAFETY_MARGIN_MS = 1_000;

export interface ShardLeaseOptions {
  bot: Bot;
  shardId: number;
  link: Link;
  log: Log;
  mayClaim(): boolean;
  media(): Promise<MediaSource>;
}

export interface ShardHealth {
  shard: number;
  link: boolean;
  role: "active" | "standby";
  term: number | null;
  gateway: boolean;
  /** The number of the last event from Discord. */
  seq: number | null;
  buffered: number;
  overflow: number;
}

/** A companion's place at one shard: it stands by, claims the lease, and is on duty while it holds it. */
export class ShardLease extends EventEmitter<{ role: []; renewed: []; error: [unknown] }> {
  readonly #options: ShardLeaseOptions;
  readonly #claims = setInterval(() => this.claim(), PING_INTERVAL_MS);
  #duty: ActiveShard | undefined;
  /** Whether the present connection has confirmed the duty's term. */
  #confirmed = false;
  #heardAt = Number.NEGATIVE_INFINITY;

  constructor(options: ShardLeaseOptions) {
    super();
    this.#options = options;
    options.link
      .on("open", () => this.claim())
      .on("frame", (frame) => this.#receive(frame))
      .on("heard", (sentAt) => {
        this.#heardAt = sentAt;
        this.emit("renewed");
      })
      .on("close", () => {
        this.#confirmed = false;
      });
  }

  get isActive(): boolean {
    return this.#duty !== undefined;
  }

  get health(): ShardHealth {
    return {
      shard: this.#options.shardId,
      link: this.#options.link.connected,
      role: this.#duty ? "active" : "standby",
      term: this.#duty?.term ?? null,
      gateway: this.#duty?.gateway.state.connected ?? false,
      seq: this.#duty?.gateway.position?.seq ?? null,
      buffered: this.#duty?.outbox.buffer.length ?? 0,
      overflow: this.#duty?.outbox.buffer.overflow ?? 0,
    };
  }

  claim(): void {
    if (this.#confirmed || !this.#options.mayClaim()) return;
    this.#options.link.send({ type: "claim", heldTerm: this.#duty?.term ?? null });
  }

  /** Gives the lease up, so that a standby need not wait for it to run out. */
  async release(): Promise<void> {
    const term = this.#duty?.term;
    // The duty stops acting at once, but Discord can take long to confirm that the gateway has closed.
    const closed = this.#standDown();
    if (term !== undefined) this.#options.link.send({ type: "release", term });
    await closed;
  }

  async close(): Promise<void> {
    clearInterval(this.#claims);
    await this.release();
    await this.#options.link.close();
  }

  /** Counted from when a ping left, so a process that wakes from a freeze knows that its lease is gone. */
  get #isLeased(): boolean {
    return this.#confirmed && !this.#hasLapsed;
  }

  get #hasLapsed(): boolean {
    return performance.now() >= this.#heardAt + LEASE_MS - SAFETY_MARGIN_MS;
  }

  #receive(frame: LinkFrame): void {
    const duty = this.#duty;
    if (frame.type === "lease") this.#takeLease(frame);
    else if (frame.type === "standby") void this.#standDown();
    else if (frame.type === "ack") duty?.outbox.acknowledge(frame.id, frame.retry);
    else if (this.#isLeased && frame.term === duty?.term) void duty.obey(frame);
  }

  #takeLease({ term, checkpoint, voice }: Extract<LinkFrame, { type: "lease" }>): void {
    const { bot, shardId, link, log, mayClaim, media } = this.#options;
    if (!mayClaim()) {
      link.send({ type: "release", term });
      return;
    }
    if (this.#duty?.term !== term) {
      void this.#duty?.end();
      log.info("Active", { term });
      this.#duty = new ActiveShard({
        bot,
        shardId,
        log,
        term,
        resumeFrom: checkpoint,
        media,
        handover: voice,
        leaseHasLapsed: () => this.#hasLapsed,
        send: (frame) => this.#confirmed && this.#duty?.term === term && link.send(frame),
        whenLeased: async () => {
          while (!this.#isLeased && this.#duty?.term === term) await once(this, "renewed");
        },
      });
      this.#duty.gateway.on("error", (error) => this.emit("error", error));
    }
    this.#confirmed = true;
    this.#duty.carryOn();
    this.emit("renewed");
    this.emit("role");
  }

  async #standDown(): Promise<void> {
    const duty = this.#duty;
    if (!duty) return;
    this.#duty = undefined;
    this.#confirmed = false;
    this.#options.log.info("Standing by", { endedTerm: duty.term });
    this.emit("role");
    await duty.end();
  }
}

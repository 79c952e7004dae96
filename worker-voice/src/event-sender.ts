import {
  type Checkpoint,
  type CompanionFrame,
  type LinkEvent,
  MAX_BATCH_EVENTS,
} from "../../src/platform/link/protocol.ts";
import { type Batch, EventBuffer } from "./event-buffer.ts";

/** Each batch costs a request and row writes, so under load events are collected for this long. */
const BATCH_INTERVAL_MS = 200;
const ACK_TIMEOUT_MS = 15_000;
const MAX_RETRY_DELAY_MS = 30_000;

type BatchFrame = Omit<Extract<CompanionFrame, { type: "batch" }>, "type" | "term">;

export interface EventSenderOptions {
  /** False when the link is down. */
  send(batch: BatchFrame): boolean;
  /** The gateway session, as of the last event received. */
  position(): Checkpoint | null;
}

/** Sends buffered events one batch at a time, and retries until each is acknowledged. */
export class EventSender {
  readonly buffer = new EventBuffer();
  readonly #options: EventSenderOptions;
  readonly #failing = new Map<string, { delay: number; retryAt: number }>();
  #inFlight: (Batch & { id: number }) | undefined;
  #lastId = 0;
  #lastSentAt = Number.NEGATIVE_INFINITY;
  #announcedSession: string | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: EventSenderOptions) {
    this.#options = options;
  }

  push(event: LinkEvent): void {
    this.buffer.push(event);
    this.scheduleSend();
  }

  /** Sends soon, if there is anything to send. */
  scheduleSend(): void {
    if (this.#timer) return;
    const full = this.buffer.length >= MAX_BATCH_EVENTS;
    this.#sendIn(full ? 0 : this.#lastSentAt + BATCH_INTERVAL_MS - performance.now());
  }

  /** For a new connection, since the batch in flight on the old one may not have arrived. */
  resend(): void {
    this.#announcedSession = undefined;
    this.#sendIn(0);
  }

  acknowledge(id: number, retry: string[]): void {
    if (this.#inFlight?.id !== id) return;
    for (const [guildId, upTo] of this.#inFlight.upTo) {
      if (retry.includes(guildId)) {
        const delay = Math.min((this.#failing.get(guildId)?.delay ?? 250) * 2, MAX_RETRY_DELAY_MS);
        this.#failing.set(guildId, { delay, retryAt: performance.now() + delay });
      } else {
        this.#failing.delete(guildId);
        this.buffer.acknowledge(guildId, upTo);
      }
    }
    this.stop();
    this.scheduleSend();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#inFlight = undefined;
  }

  #sendIn(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#send(), Math.max(0, delay));
  }

  #send(): void {
    this.stop();
    const now = performance.now();
    const batch = this.buffer.peek((guildId) => (this.#failing.get(guildId)?.retryAt ?? 0) <= now);
    const checkpoint = this.#checkpointAfter(batch);
    const isNewSession = checkpoint !== null && checkpoint.sessionId !== this.#announcedSession;
    if (batch.events.length === 0 && !isNewSession) {
      if (this.buffer.length > 0) this.#sendIn(BATCH_INTERVAL_MS);
      return;
    }

    const id = ++this.#lastId;
    this.#lastSentAt = now;
    if (this.#options.send({ id, events: batch.events, checkpoint })) {
      this.#inFlight = { ...batch, id };
      this.#announcedSession = checkpoint?.sessionId;
    }
    this.#sendIn(ACK_TIMEOUT_MS);
  }

  #checkpointAfter(batch: Batch): Checkpoint | null {
    const position = this.#options.position();
    if (!position) return null;
    return { ...position, seq: Math.min(position.seq, this.buffer.earliestAfter(batch, position.sessionId) - 1) };
  }
}

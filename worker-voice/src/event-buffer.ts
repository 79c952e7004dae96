import { affectsRoleHierarchy, type LinkEvent, MAX_BATCH_EVENTS } from "../../src/platform/link/protocol.ts";

/** In characters of JSON: enough for ten minutes at 50 events a second, even at 2,000 characters each. */
const CAPACITY = 64_000_000;
const MAX_BATCH_SIZE = 250_000;
const MAX_BATCH_SERVERS = 50;

interface Entry {
  event: LinkEvent;
  size: number;
  /** The order of arrival. */
  serial: number;
  /** Set on the `catchUp` event that replaces dropped events, to the first event that was dropped. */
  firstDropped?: Pick<LinkEvent, "stream" | "seq">;
}

interface Queue {
  entries: Entry[];
  size: number;
}

export interface Batch {
  events: LinkEvent[];
  /** For each server in the batch, the serial of its last event. */
  upTo: Map<string, number>;
}

/** Events that the Worker has not acknowledged. Each server has its own queue, so a stuck server delays no other. */
export class EventBuffer {
  /** How many events are waiting. */
  length = 0;
  /** How many events were dropped for lack of room. */
  overflow = 0;
  readonly #queues = new Map<string, Queue>();
  /** For each server with a role change waiting, the serial of the latest one. */
  readonly #roleChanges = new Map<string, number>();
  readonly #capacity: number;
  #size = 0;
  #serial = 0;

  constructor(capacity = CAPACITY) {
    this.#capacity = capacity;
  }

  /** The servers that have a change to their role hierarchy waiting. */
  get serversWithRoleChanges(): string[] {
    return [...this.#roleChanges.keys()];
  }

  push(event: LinkEvent): void {
    const queue = this.#queues.get(event.guildId) ?? { entries: [], size: 0 };
    this.#queues.set(event.guildId, queue);
    this.#splice(queue, queue.entries.length, 0, { event, size: measureEvent(event), serial: ++this.#serial });
    if (affectsRoleHierarchy(event)) this.#roleChanges.set(event.guildId, this.#serial);
    while (this.#size > this.#capacity && this.#dropOldestOfLargest());
  }

  /** The oldest events of each server that is ready. They stay here until `acknowledge`. */
  peek(isReady: (guildId: string) => boolean): Batch {
    const batch: Batch = { events: [], upTo: new Map() };
    let size = 0;
    for (const [guildId, { entries }] of this.#queues) {
      if (batch.upTo.size === MAX_BATCH_SERVERS) break;
      if (!isReady(guildId)) continue;
      for (const entry of entries) {
        if (batch.events.length === MAX_BATCH_EVENTS || size >= MAX_BATCH_SIZE) return batch;
        batch.events.push(entry.event);
        batch.upTo.set(guildId, entry.serial);
        size += entry.size;
      }
    }
    return batch;
  }

  acknowledge(guildId: string, upTo: number): void {
    const queue = this.#queues.get(guildId);
    if (!queue) return;
    if ((this.#roleChanges.get(guildId) ?? 0) <= upTo) this.#roleChanges.delete(guildId);
    const firstKept = queue.entries.findIndex(({ serial }) => serial > upTo);
    this.#splice(queue, 0, firstKept === -1 ? queue.entries.length : firstKept);
    // Move the server to the end of the map, so that the others get their turn.
    this.#queues.delete(guildId);
    if (queue.entries.length > 0) this.#queues.set(guildId, queue);
  }

  /** The earliest event of a stream that will still be unhandled after this batch; Infinity if there is none. */
  earliestAfter(batch: Batch, stream: string): number {
    let earliest = Number.POSITIVE_INFINITY;
    for (const [guildId, { entries }] of this.#queues) {
      const upTo = batch.upTo.get(guildId) ?? 0;
      const next = entries.find(({ serial, event }) => serial > upTo && event.stream === stream);
      if (!next) continue;
      const { seq } = next.firstDropped?.stream === stream ? next.firstDropped : next.event;
      earliest = Math.min(earliest, seq);
    }
    return earliest;
  }

  /**
   * Replaces the dropped events with one `catchUp`, which takes the last one's `seq`. False if nothing can be dropped.
   */
  #dropOldestOfLargest(): boolean {
    let largest: { queue: Queue; oldest: Entry; index: number } | undefined;
    for (const queue of this.#queues.values()) {
      const index = queue.entries[0]?.firstDropped ? 1 : 0;
      const oldest = queue.entries[index];
      if (oldest && queue.size > (largest?.queue.size ?? 0)) largest = { queue, oldest, index };
    }
    if (!largest) return false;

    const { queue, oldest, index } = largest;
    const { stream, seq } = oldest.event;
    const event: LinkEvent = { ...oldest.event, kind: "catchUp", data: { voiceStates: null } };
    const firstDropped = queue.entries[0]?.firstDropped ?? { stream, seq };
    this.#splice(queue, 0, index + 1, { event, size: measureEvent(event), serial: oldest.serial, firstDropped });
    this.overflow++;
    return true;
  }

  #splice(queue: Queue, start: number, count: number, ...added: Entry[]): void {
    const removed = queue.entries.splice(start, count, ...added);
    const growth = sumSizes(added) - sumSizes(removed);
    queue.size += growth;
    this.#size += growth;
    this.length += added.length - removed.length;
  }
}

function measureEvent(event: LinkEvent): number {
  return JSON.stringify(event).length;
}

function sumSizes(entries: Entry[]): number {
  return entries.reduce((sum, { size }) => sum + size, 0);
}

import type { SQLWrapper } from "drizzle-orm";
import type { GuildContext } from "../../framework/context.ts";
import type { Outbox, OutboxBacklog } from "../../framework/services/outbox.ts";
import { localMap, localValue } from "../../framework/storage/local.ts";
import { withoutQueryCount } from "../../platform/database/client.ts";
import {
  buildBatchStatements,
  listLatestMigrations,
  type OutboxBatch,
  parseReceipt,
  type Receipt,
} from "../../platform/database/outbox-batch.ts";
import { type SerializedStatement, serializeStatement } from "../../platform/database/outbox-statement.ts";
import type { Preamble } from "../../platform/database/preamble.ts";
import { getNextFlushTime } from "../flush-time.ts";
import type { Alarm } from "./alarm.ts";

const megabyte = 1024 * 1024;
/** A row in the object's SQLite database can hold 2 MB. */
const maxWriteSize = megabyte;
/** A batch ends with the write that reaches this size, so a full outbox drains in 16 requests. */
const batchSize = megabyte;
const maxBacklogSize = 16 * megabyte;
/** Small writes count as this many bytes, which limits a batch to 2,048 statements. */
const minWriteSize = 512;

interface State {
  /** Identifies this object's sequence numbers in Postgres. A wiped object starts a new stream. */
  readonly stream: string;
  /** Postgres has confirmed every write up to this sequence number. */
  readonly confirmed: number;
  /** The rejected writes that have been logged. */
  readonly rejections: number;
  /** Set whenever there are pending writes. */
  readonly flushAt?: number;
  readonly overdueSince?: number;
}

interface Position {
  readonly sequence: number;
  readonly size: number;
}

const storedState = localValue<State>("outbox");
/** By the write's key, so that replacing a write costs one row, or else by its sequence number. */
const storedWrites = localMap<SerializedStatement & Position>("outbox-writes");

/** `db` is a plain connection, which does not send the outbox along. */
type Services = Pick<GuildContext, "bot" | "guildId" | "config" | "db" | "storage" | "lock" | "log">;

/** The pending writes in order, without their statements. It is rebuilt from storage when the object wakes. */
class WriteIndex {
  readonly positions = new Map<string, Position>();
  size = 0;
  lastSequence = 0;

  add(id: string, { sequence, size }: Position): void {
    this.remove(id);
    this.positions.set(id, { sequence, size });
    this.size += size;
    this.lastSequence = sequence;
  }

  remove(id: string): void {
    this.size -= this.positions.get(id)?.size ?? 0;
    this.positions.delete(id);
  }
}

/**
 * Keeps a guild object's writes until Postgres confirms them. Postgres skips the writes that it has already applied, so
 * a batch can safely be sent again, or by several queries at once.
 */
export class StoredOutbox implements Outbox {
  readonly #ctx: Services;
  readonly #alarm: Pick<Alarm, "ringBy">;
  #cachedState: State | undefined;
  #cachedIndex: WriteIndex | undefined;
  #isClosed = false;

  constructor(ctx: Services, alarm: Pick<Alarm, "ringBy">) {
    this.#ctx = ctx;
    this.#alarm = alarm;
  }

  write(statement: SQLWrapper, { key }: { readonly key?: string } = {}): void {
    this.#append(statement, key === undefined ? undefined : `key/${key}`, maxBacklogSize);
  }

  /** For moving data that the object already holds, which must succeed even if the outbox is full. */
  writePastLimit(statement: SQLWrapper): void {
    this.#append(statement, undefined, Number.POSITIVE_INFINITY);
  }

  async flush(): Promise<void> {
    const { lastSequence } = this.#index;
    await this.#sendWhile(() => this.#state.confirmed < lastSequence);
  }

  backlog(): OutboxBacklog {
    const { positions, size } = this.#index;
    const fullness = Math.min(size / maxBacklogSize, 1);
    return { writes: positions.size, fullness, overdueSince: this.#state.overdueSince };
  }

  /** What must run ahead of a query so that it sees every write so far. A large backlog is drained first. */
  async getPreamble(): Promise<Preamble | undefined> {
    if (this.#index.size > batchSize)
      await withoutQueryCount(() => this.#sendWhile(() => this.#index.size > batchSize));
    const batch = this.#readBatch();
    if (!batch) return undefined;
    return { statements: buildBatchStatements(batch), onCommit: (rows) => this.#confirm(batch, rows) };
  }

  /** For the alarm. It waits for `earlierFlush`, whose query may take the writes along. A failure waits another hour. */
  async flushIfDue(earlierFlush?: Promise<void>): Promise<void> {
    const { flushAt } = this.#state;
    if (flushAt === undefined) return;
    if (flushAt > Date.now()) return this.#alarm.ringBy(flushAt);
    // Schedule the next flush first, in case the object stops during this one.
    this.#scheduleFlush();
    await earlierFlush;
    try {
      await this.flush();
    } catch (error) {
      if (this.#index.size > 0) this.#update({ overdueSince: this.#state.overdueSince ?? flushAt });
      throw error;
    }
  }

  /** For when the server's data is deleted. Requests that still hold this outbox can no longer write anything back. */
  close(): void {
    this.#isClosed = true;
    this.#cachedIndex = new WriteIndex();
  }

  get #state(): State {
    this.#cachedState ??= storedState.get(this.#ctx) ?? { stream: crypto.randomUUID(), confirmed: 0, rejections: 0 };
    return this.#cachedState;
  }

  get #index(): WriteIndex {
    if (!this.#cachedIndex) {
      this.#cachedIndex = new WriteIndex();
      const writes = this.#state.flushAt === undefined ? [] : storedWrites.entries(this.#ctx);
      for (const [id, write] of writes.sort(([, a], [, b]) => a.sequence - b.sequence))
        this.#cachedIndex.add(id, write);
    }
    return this.#cachedIndex;
  }

  #update(changes: Partial<State>): void {
    this.#cachedState = { ...this.#state, ...changes };
    if (!this.#isClosed) storedState.set(this.#ctx, this.#cachedState);
  }

  #scheduleFlush(): void {
    const flushAt = getNextFlushTime(this.#ctx.guildId);
    this.#update({ flushAt });
    this.#alarm.ringBy(flushAt);
  }

  #append(statement: SQLWrapper, replacedId: string | undefined, limit: number): void {
    if (this.#isClosed) return;
    const index = this.#index;
    const sequence = Math.max(index.lastSequence, this.#state.confirmed) + 1;
    const id = replacedId ?? String(sequence);
    const serialized = serializeStatement(statement);
    const size = Math.max(new TextEncoder().encode(JSON.stringify(serialized)).length, minWriteSize);
    if (size > maxWriteSize) throw new RangeError(`An outbox write can be at most 1 MB, but this one is ${size} bytes`);
    if (index.size - (index.positions.get(id)?.size ?? 0) + size > limit) {
      throw new RangeError("The outbox is full: 16 MB of writes are waiting for Postgres");
    }
    storedWrites.set(this.#ctx, id, { ...serialized, sequence, size });
    index.add(id, { sequence, size });
    const { flushAt } = this.#state;
    if (flushAt === undefined) this.#scheduleFlush();
    // Cloudflare drops an alarm that keeps failing, as it does while a variable is invalid.
    else this.#alarm.ringBy(flushAt);
  }

  /** Sends batches on their own. The lock only keeps concurrent callers from sending the same batch twice. */
  #sendWhile(isBehind: () => boolean): Promise<void> {
    const { db, lock } = this.#ctx;
    return lock("outbox", async () => {
      while (isBehind()) {
        const batch = this.#readBatch();
        if (!batch) return;
        const [first, ...rest] = buildBatchStatements(batch);
        const results = await db.batch([db.execute(first), ...rest.map((statement) => db.execute(statement))]);
        this.#confirm(batch, results.at(-1)?.rows ?? []);
      }
    });
  }

  #readBatch(): OutboxBatch | undefined {
    const writes: (SerializedStatement & Position)[] = [];
    let size = 0;
    for (const id of this.#index.positions.keys()) {
      if (size >= batchSize) break;
      const write = storedWrites.get(this.#ctx, id);
      if (!write) throw new Error(`The outbox has lost the write ${id}`);
      writes.push(write);
      size += write.size;
    }
    if (writes.length === 0) return undefined;
    const { bot, config, guildId } = this.#ctx;
    const featureMigrations = listLatestMigrations(bot.features);
    return {
      applicationId: config.DISCORD_APPLICATION_ID,
      guildId,
      stream: this.#state.stream,
      featureMigrations,
      writes,
    };
  }

  #confirm(batch: OutboxBatch, receiptRows: readonly unknown[]): void {
    const receipt = parseReceipt(batch, receiptRows);
    const confirmed = batch.writes.at(-1)?.sequence ?? 0;
    if (confirmed <= this.#state.confirmed) return;
    const index = this.#index;
    for (const [id, { sequence }] of index.positions) {
      if (sequence > confirmed) break;
      storedWrites.delete(this.#ctx, id);
      index.remove(id);
    }
    this.#logRejections(receipt);
    const flushAt = index.size > 0 ? this.#state.flushAt : undefined;
    this.#update({ confirmed, rejections: receipt.rejections, flushAt, overdueSince: undefined });
  }

  #logRejections({ rejections, lastRejection }: Receipt): void {
    const writes = rejections - this.#state.rejections;
    if (writes > 0) this.#ctx.log.error("Postgres rejected writes from the outbox", { writes, last: lastRejection });
  }
}

import type { SQLWrapper } from "drizzle-orm";

/** The writes that have not reached Postgres yet. */
export interface OutboxBacklog {
  readonly writes: number;
  /** How much of the size limit they use, from 0 to 1. */
  readonly fullness: number;
  /** When the first hourly flush that failed was due. It is unset while the outbox is keeping up. */
  readonly overdueSince: number | undefined;
}

/** Writes to Postgres that neither wait for it nor wake it. */
export interface Outbox {
  /**
   * Stores a statement in the guild object. It reaches Postgres in order and exactly once, along with this server's
   * next query or else on the hour, so every later read through `ctx.db` sees it.
   *
   * A write with a `key` replaces the pending write with the same key, and joins the end of the queue. A statement that
   * Postgres rejects is logged and skipped. This throws if the statement is over 1 MB, or the outbox holds 16 MB.
   *
   * @example
   * ctx.outbox.write(ctx.db.insert(events).values({ guildId: ctx.guildId, kind: "join", at: new Date() }));
   */
  write(statement: SQLWrapper, options?: { readonly key?: string }): void;
  /** Sends the pending writes now, which wakes Postgres. If it throws, they are still pending. */
  flush(): Promise<void>;
  backlog(): OutboxBacklog;
}

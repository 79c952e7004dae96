import { getTableColumns, type SQL, sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Awaitable, GuildContext, MemberContext } from "../context.ts";
import type { Counter } from "../storage/counter.ts";
import type { LocalMap } from "../storage/local.ts";

/** What a feature holds on a member, for `/mydata`. It is asked while the feature is off too. */
export interface MemberData {
  /** By their names in the export, which never change. */
  readonly records: Readonly<Record<string, MemberRecord>>;
  /** What else the member should know before they erase, such as a role that they will lose. */
  warning?(ctx: MemberContext): string | undefined;
  /** Takes back what the records vouch for. It runs under `withRolesLock`. If it throws, the feature's records stay. */
  beforeErase?(ctx: MemberContext): Promise<void>;
}

interface Retention {
  /** Why erasing leaves it, as a sentence for the member. Only for moderation, or what a restriction rests on. */
  readonly kept?: string;
}

export interface MemberRecord extends Retention {
  /** The column of Postgres that it accounts for. */
  readonly column?: PgColumn;
  /** Queries are returned, not run, so that those of all features make one batch. */
  select?(ctx: GuildContext, userId: string): BatchItem<"pg">;
  delete?(ctx: GuildContext, userId: string): BatchItem<"pg">;
  /** From the guild object, as JSON. `undefined` for nothing. */
  read?(ctx: GuildContext, userId: string): unknown;
  erase?(ctx: GuildContext, userId: string): Awaitable<void>;
}

interface RowOptions extends Retention {
  /** Left out of the export, as is anything about someone else. */
  readonly omit?: readonly PgColumn[];
  /** The rows are the server's and only name who made them, so erasing sets the column to null. */
  readonly unlink?: boolean;
}

/** The usual places for a record. */
export const personalData = {
  /** The rows where this column is the member's id. The table needs a `guild_id`. */
  inRows(column: PgColumn, { omit = [], unlink, kept }: RowOptions = {}): MemberRecord {
    const { table } = column;
    const theirs = (guildId: string, userId: string): SQL => sql`guild_id = ${guildId} and ${column} = ${userId}`;
    const shown = Object.entries(getTableColumns(table)).filter(
      ([, each]) => each.name !== "guild_id" && each !== column && !omit.includes(each),
    );
    return {
      column,
      kept,
      select: ({ db, guildId }, userId) =>
        db.select(Object.fromEntries(shown)).from(table).where(theirs(guildId, userId)),
      delete: ({ db, guildId }, userId) =>
        unlink
          ? db.execute(sql`update ${table} set ${sql.identifier(column.name)} = null where ${theirs(guildId, userId)}`)
          : db.delete(table).where(theirs(guildId, userId)),
    };
  },

  /** A counter whose keys are members' ids. */
  inCounter: (counter: Counter, { kept }: Retention = {}): MemberRecord => ({
    kept,
    read: (ctx, userId) => counter.get(ctx, userId) || undefined,
    erase: (ctx, userId) => counter.set(ctx, userId, 0),
  }),

  /** The entries that are the member's: by default the one under their id. */
  inStorage<T>(
    entries: LocalMap<T>,
    { kept, whose = (key) => key }: Retention & { whose?(key: string, value: T): string | undefined } = {},
  ): MemberRecord {
    const theirs = (ctx: GuildContext, userId: string): [string, T][] =>
      entries.entries(ctx).filter(([key, value]) => whose(key, value) === userId);
    return {
      kept,
      read: (ctx, userId) => theirs(ctx, userId).map(([, value]) => value),
      erase(ctx, userId) {
        for (const [key] of theirs(ctx, userId)) entries.delete(ctx, key);
      },
    };
  },
};

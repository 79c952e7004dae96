import { getTableColumns, type SQL, sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Awaitable, GuildContext, MemberContext } from "../context.ts";
import type { Counter } from "../storage/counter.ts";
import type { LocalMap } from "../storage/local.ts";
import type { PersistedMap } from "../storage/persisted.ts";

/** The personal data that a feature stores about a member, for `/mydata`. It applies even while the feature is off. */
export interface MemberData {
  /** Keyed by their names in the export, which must never change. */
  readonly records: Readonly<Record<string, MemberRecord>>;
  /** A warning to show before the member erases their data, such as that they will lose a role. */
  warning?(ctx: MemberContext): string | undefined;
  /** Removes what depends on the records, such as a role. It runs under `withRolesLock`. If it throws, they are kept. */
  beforeErase?(ctx: MemberContext): Promise<void>;
}

interface Retention {
  /** Keeps the record from being erased, and tells the member why. Use it only for moderation and restrictions. */
  readonly kept?: string;
}

/** One kind of data that a feature stores about a member. Build it with `personalData`. */
export interface MemberRecord extends Retention {
  /** The Postgres column that this record covers. */
  readonly column?: PgColumn;
  /** Return the query without running it, so that all features' queries are sent in one batch. */
  select?(ctx: GuildContext, userId: string): BatchItem<"pg">;
  delete?(ctx: GuildContext, userId: string): BatchItem<"pg">;
  /** Reads the record from the guild object, as a JSON value. Returns `undefined` if there is none. */
  read?(ctx: GuildContext, userId: string): unknown;
  erase?(ctx: GuildContext, userId: string): Awaitable<void>;
}

interface RowOptions extends Retention {
  /** Columns to leave out of the export, such as those about other people. */
  readonly omit?: readonly PgColumn[];
  /** Erasing sets the column to null and keeps the rows. Use it when the column only records who created them. */
  readonly unlink?: boolean;
}

/**
 * Builds a `MemberRecord` for the usual kinds of storage.
 *
 * @example
 * memberData: { records: { votes: personalData.inRows(votes.userId) } }
 */
export const personalData = {
  /** The rows where this column is the member's ID. The table needs a `guild_id`. */
  inRows(column: PgColumn, { omit = [], unlink, kept }: RowOptions = {}): MemberRecord {
    const { table } = column;
    const matchUser = (guildId: string, userId: string): SQL => sql`guild_id = ${guildId} and ${column} = ${userId}`;
    const shown = Object.entries(getTableColumns(table)).filter(
      ([, each]) => each.name !== "guild_id" && each !== column && !omit.includes(each),
    );
    return {
      column,
      kept,
      select: ({ db, guildId }, userId) =>
        db.select(Object.fromEntries(shown)).from(table).where(matchUser(guildId, userId)),
      delete: ({ db, guildId }, userId) =>
        unlink
          ? db.execute(
              sql`update ${table} set ${sql.identifier(column.name)} = null where ${matchUser(guildId, userId)}`,
            )
          : db.delete(table).where(matchUser(guildId, userId)),
    };
  },

  /** A counter whose keys are user IDs. */
  inCounter: (counter: Counter, { kept }: Retention = {}): MemberRecord => ({
    kept,
    read: (ctx, userId) => counter.get(ctx, userId) || undefined,
    erase: (ctx, userId) => counter.set(ctx, userId, 0),
  }),

  /** A persisted map whose keys are user IDs. */
  inPersisted: <T>(map: PersistedMap<T>, { kept }: Retention = {}): MemberRecord => ({
    kept,
    read: (ctx, userId) => map.get(ctx, userId),
    erase: (ctx, userId) => map.delete(ctx, userId),
  }),

  /** The member's entries in a local map. By default, that is the entry whose key is their ID. */
  inStorage<T>(
    entries: LocalMap<T>,
    { kept, whose = (key) => key }: Retention & { whose?(key: string, value: T): string | undefined } = {},
  ): MemberRecord {
    const findEntries = (ctx: GuildContext, userId: string): [string, T][] =>
      entries.entries(ctx).filter(([key, value]) => whose(key, value) === userId);
    return {
      kept,
      read: (ctx, userId) => findEntries(ctx, userId).map(([, value]) => value),
      erase(ctx, userId) {
        for (const [key] of findEntries(ctx, userId)) entries.delete(ctx, key);
      },
    };
  },
};

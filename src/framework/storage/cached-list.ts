import { and, eq, getTableColumns, type SQL, sql } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import type { GuildContext, PlanContext } from "../context.ts";
import { type MemberRecord, personalData } from "../members/data.ts";
import { type CachedQuery, cachedQuery } from "./cached-query.ts";

/** A table whose rows belong to a server, and have an ID that is unique in that server. */
type ListTable = PgTable & { readonly guildId: PgColumn; readonly id: PgColumn };

type ColumnName<Table extends ListTable> = keyof Table["$inferSelect"] & string;

/** An item of a `cachedList`: a row without its server and its hidden columns. Timestamps are in milliseconds. */
export type ListItem<Table extends ListTable, Hidden extends string = never> = {
  readonly [Name in Exclude<ColumnName<Table>, "guildId" | Hidden>]: Table["$inferSelect"][Name] extends infer Value
    ? Value extends Date
      ? number
      : Value
    : never;
};

interface CachedListOptions<Item, Name, Hidden> {
  /** Columns to leave out of the cache, such as large ones. `save` takes their values separately. */
  readonly omit?: readonly Hidden[];
  /** A timestamp column that `save` sets, and that keeps the list in order. It is left out of the cache too. */
  readonly savedAt?: Hidden;
  /** `save` replaces the item that has the same value here. By default, that is the one with the same ID. */
  readonly uniqueBy?: Name;
  /** Throws a `UserError` to refuse an item, as when the list is full. `others` leaves out the item that it replaces. */
  validate?(item: Item, others: readonly Item[]): void;
}

export interface CachedList<Item, HiddenValues> extends CachedQuery<Item[]> {
  find(ctx: GuildContext, id: string): Promise<Item | undefined>;
  /** Adds or replaces an item, and puts it last. It waits for Postgres. */
  save(ctx: GuildContext, item: Item, hidden?: HiddenValues): Promise<void>;
  /** Changes some of an item's columns through the outbox, so a job can do it while Postgres is down. */
  update(ctx: GuildContext, id: string, changes: Partial<Item>): Promise<void>;
  /** Deletes an item once any `withItem` work on it has finished, so do not call it from inside that work. */
  remove(ctx: GuildContext, id: string): Promise<void>;
  /** Locks an item and runs `work` on its current version. Returns `undefined` if it has been removed. */
  withItem<T>(ctx: GuildContext, id: string, work: (item: Item) => Promise<T>): Promise<T | undefined>;
  /** The condition that selects an item's row, for your own queries. */
  matchRow(ctx: GuildContext, id: string): SQL | undefined;
  /** A job's `plan` that starts a run for every item in every server. A server's runs are `stagger` ms apart. */
  planEach(ctx: PlanContext, stagger?: number): Promise<{ guildId: string; payload: { id: string }; dueAt: Date }[]>;
  /** The `/mydata` record for a column that names an item's author. Erasing it keeps the item. */
  authorRecord(column: PgColumn, options?: { readonly omit?: readonly PgColumn[] }): MemberRecord;
}

/**
 * A short list that a server's admins manage, such as its feeds. The rows are in Postgres, and are cached in the guild
 * object like a `cachedQuery`. The name is stored, so it must never change.
 *
 * @example
 * const tags = cachedList("tags", tagTable, {
 *   savedAt: "createdAt",
 *   validate(_tag, others) {
 *     if (others.length >= 50) throw new UserError("A server can have up to 50 tags. Remove one first.");
 *   },
 * });
 * await tags.save(ctx, { id: crypto.randomUUID(), title, text });
 */
export function cachedList<Table extends ListTable, Hidden extends ColumnName<Table> = never>(
  name: string,
  table: Table,
  options?: CachedListOptions<NoInfer<ListItem<Table, Hidden>>, NoInfer<ColumnName<Table>>, Hidden>,
): CachedList<ListItem<Table, Hidden>, Partial<Pick<Table["$inferSelect"], Hidden>>>;
export function cachedList(
  name: string,
  table: ListTable,
  { omit = [], savedAt, uniqueBy = "id", validate }: CachedListOptions<Row, string, string> = {},
): CachedList<Row, Row> {
  const columns: Record<string, PgColumn> = getTableColumns(table);
  const hiddenNames = ["guildId", savedAt, ...omit];
  const cachedColumns = Object.fromEntries(Object.entries(columns).filter(([key]) => !hiddenNames.includes(key)));
  const order = (savedAt && columns[savedAt]) || table.id;

  const query = cachedQuery(name, async ({ db, guildId }) => {
    const rows = await db.select(cachedColumns).from(table).where(eq(table.guildId, guildId)).orderBy(order);
    return rows.map((row) => mapValues(row, (value) => (value instanceof Date ? value.getTime() : value)));
  });

  const toRow = (values: Row): Row =>
    mapValues(values, (value, key) =>
      typeof value === "number" && columns[key]?.dataType === "date" ? new Date(value) : value,
    );
  const matchRow = ({ guildId }: GuildContext, id: unknown): SQL | undefined =>
    and(eq(table.guildId, guildId), eq(table.id, id));
  const find = async (ctx: GuildContext, id: string): Promise<Row | undefined> =>
    (await query.get(ctx)).find((item) => item.id === id);
  const withLock = <T>(ctx: GuildContext, id: string, work: () => Promise<T>): Promise<T> =>
    ctx.lock(`cached-list/${name}/${id}`, work);

  return {
    ...query,
    find,
    matchRow,
    async save(ctx, item, hidden) {
      await query.change(ctx, async (all) => {
        const previous = all.find((other) => other[uniqueBy] === item[uniqueBy]);
        const others = all.filter((other) => other !== previous);
        validate?.(item, others);
        const row = toRow({ ...item, ...hidden, ...(savedAt && { [savedAt]: sql`now()` }), guildId: ctx.guildId });
        if (previous) await ctx.db.update(table).set(row).where(matchRow(ctx, previous.id));
        else await ctx.db.insert(table).values(row);
        return [...others, item];
      });
    },
    update: (ctx, id, changes) =>
      query.change(ctx, async (all) => {
        ctx.outbox.write(ctx.db.update(table).set(toRow(changes)).where(matchRow(ctx, id)));
        return all.map((item) => (item.id === id ? { ...item, ...changes } : item));
      }),
    remove: (ctx, id) =>
      withLock(ctx, id, () =>
        query.change(ctx, async (all) => {
          await ctx.db.delete(table).where(matchRow(ctx, id));
          return all.filter((item) => item.id !== id);
        }),
      ),
    withItem: (ctx, id, work) =>
      withLock(ctx, id, async () => {
        const item = await find(ctx, id);
        return item && work(item);
      }),
    async planEach({ db }, stagger = 0) {
      const rows = await db.select({ guildId: table.guildId, id: table.id }).from(table).orderBy(order);
      return [...Map.groupBy(rows, ({ guildId }) => String(guildId))].flatMap(([guildId, items]) =>
        items.map(({ id }, index) => ({
          guildId,
          payload: { id: String(id) },
          dueAt: new Date(Date.now() + index * stagger),
        })),
      );
    },
    authorRecord: (column, options) => ({
      ...personalData.inRows(column, { ...options, unlink: true }),
      erase: query.forget,
    }),
  };
}

type Row = Readonly<Record<string, unknown>>;

function mapValues(row: Row, convert: (value: unknown, key: string) => unknown): Row {
  return Object.fromEntries(Object.entries(row).map(([key, value]) => [key, convert(value, key)]));
}

import { and, eq, sql } from "drizzle-orm";
import type { GuildContext } from "../../framework/context.ts";
import type { PersistedStore } from "../../framework/services/persisted.ts";
import { counterTakeovers } from "../../framework/storage/persisted.ts";
import { readAsOwner } from "../../platform/database/installation.ts";
import { counters, persistedValues as table } from "../../platform/database/schema.ts";
import type { CounterTable } from "./counter-table.ts";
import type { StoredOutbox } from "./stored-outbox.ts";

type Row = { name: string; key: string; value: string };
type Services = Pick<GuildContext, "guildId" | "config" | "db"> & { readonly outbox: StoredOutbox };

const rowsPerPage = 20_000;
/** Keeps a statement well below the outbox's limit of 1 MB. */
const keysPerTakeover = 2_000;

/**
 * A guild object's copy of its persisted values. Each change is made here and added to the outbox in the same commit.
 * `SqlCounters` fetches and opens this copy together with its own, because values can take over counters.
 */
export class SqlPersisted implements PersistedStore {
  readonly #ctx: Services;
  readonly #sql: SqlStorage;
  #isOpen = false;
  /** Set during a refresh: the entries changed since it began, which are newer than what it reads. */
  #changedDuringRefresh: Set<string> | undefined;

  constructor(ctx: Services, storage: SqlStorage) {
    this.#ctx = ctx;
    this.#sql = storage;
    storage.exec(`
      CREATE TABLE IF NOT EXISTS persisted (
        name TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (name, key)
      ) WITHOUT ROWID`);
  }

  get(name: string, key: string): string | undefined {
    return this.#select("SELECT * FROM persisted WHERE name = ? AND key = ?", name, key)[0]?.value;
  }

  list(name: string): Row[] {
    return this.#select("SELECT * FROM persisted WHERE name = ? ORDER BY key", name);
  }

  set(name: string, key: string, value: string): void {
    if (this.get(name, key) === value) return;
    const { db, guildId, outbox } = this.#ctx;
    const upsert = db
      .insert(table)
      .values({ guildId, name, key, value })
      .onConflictDoUpdate({ target: [table.guildId, table.name, table.key], set: { value: sql`excluded.value` } });
    outbox.write(upsert, { key: getEntryId({ name, key }) });
    this.#changedDuringRefresh?.add(getEntryId({ name, key }));
    this.#storeRow({ name, key, value });
  }

  delete(name: string, key: string): void {
    if (this.get(name, key) === undefined) return;
    const { db, guildId, outbox } = this.#ctx;
    const deletion = db.delete(table).where(and(eq(table.guildId, guildId), eq(table.name, name), eq(table.key, key)));
    outbox.write(deletion, { key: getEntryId({ name, key }) });
    this.#changedDuringRefresh?.add(getEntryId({ name, key }));
    this.#deleteRow({ name, key });
  }

  /** Replaces the copy with what Postgres has. The queries take the outbox along, so pending changes are kept. */
  async refresh(): Promise<void> {
    const changed = new Set<string>();
    const fetched = new Set<string>();
    this.#changedDuringRefresh = changed;
    try {
      let page: Row[] = [];
      do {
        page = await this.#fetchPage(page.at(-1));
        for (const row of page) {
          fetched.add(getEntryId(row));
          if (!changed.has(getEntryId(row))) this.#storeRow(row);
        }
      } while (page.length === rowsPerPage);
    } finally {
      this.#changedDuringRefresh = undefined;
    }
    for (const row of this.#sql.exec<Omit<Row, "value">>("SELECT name, key FROM persisted").toArray()) {
      if (!fetched.has(getEntryId(row)) && !changed.has(getEntryId(row))) this.#deleteRow(row);
    }
  }

  /** Call it once both copies are up to date. It moves in the totals of the counters that have been taken over. */
  open(counterTable: CounterTable): void {
    this.#isOpen = true;
    for (const [name, convert] of counterTakeovers) {
      const counts = counterTable.take(name);
      for (let start = 0; start < counts.length; start += keysPerTakeover) {
        const chunk = counts.slice(start, start + keysPerTakeover);
        const rows = chunk
          .filter(({ key, total }) => total !== 0 && this.get(name, key) === undefined)
          .map(({ key, total }) => ({ name, key, value: JSON.stringify(convert(total)) }));
        for (const row of rows) this.#storeRow(row);
        this.#writeTakeover(
          name,
          chunk.map(({ key }) => key),
          rows,
        );
      }
    }
  }

  /** One statement, so that a deleted value can never come back from a counter row that was left in Postgres. */
  #writeTakeover(name: string, counterKeys: readonly string[], rows: readonly Row[]): void {
    const { guildId, outbox } = this.#ctx;
    const values = JSON.stringify(Object.fromEntries(rows.map(({ key, value }) => [key, value])));
    outbox.writePastLimit(sql`
      with deleted as (
        delete from ${counters} where guild_id = ${guildId} and name = ${name} and key = any(${sql.param(counterKeys)})
      )
      insert into ${table} (guild_id, name, key, value)
      select ${guildId}, ${name}, key, value from json_each_text(${values})
      on conflict (guild_id, name, key) do update set value = excluded.value`);
  }

  #fetchPage(after: Row | undefined): Promise<Row[]> {
    const { db, guildId, config } = this.#ctx;
    const query = db
      .select({ name: table.name, key: table.key, value: table.value })
      .from(table)
      .where(and(eq(table.guildId, guildId), after && sql`(name, key) > (${after.name}, ${after.key})`))
      .orderBy(table.name, table.key)
      .limit(rowsPerPage);
    return readAsOwner(db, config.DISCORD_APPLICATION_ID, query);
  }

  #select(query: string, ...values: string[]): Row[] {
    if (!this.#isOpen) throw new Error("Persisted values were used before `loadGuild`");
    return this.#sql.exec<Row>(query, ...values).toArray();
  }

  #storeRow({ name, key, value }: Row): void {
    const upsert = "INSERT INTO persisted VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET value = ?3 WHERE value != ?3";
    this.#sql.exec(upsert, name, key, value);
  }

  #deleteRow({ name, key }: Omit<Row, "value">): void {
    this.#sql.exec("DELETE FROM persisted WHERE name = ? AND key = ?", name, key);
  }
}

function getEntryId({ name, key }: Omit<Row, "value">): string {
  return JSON.stringify(["persisted", name, key]);
}

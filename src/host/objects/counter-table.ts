import type { Count } from "../../framework/services/counters.ts";
import type { CounterRow } from "./counter-queries.ts";

/** Each flush ends a numbered round. Postgres has every row last changed in round `saved` or earlier. New changes go in `open`. */
export interface Rounds {
  readonly saved: number;
  readonly open: number;
}

/** SQL for the total that Postgres has, where `?1` is the saved round. */
const savedTotal = "iif(round > ?1, saved, total)";

/**
 * The counters in a guild object's SQLite database. Cloudflare bills for every row written, including index rows, so
 * the table has no index. Each row records the round in which it changed, so a flush can mark them all as saved by
 * advancing the round, without writing to any of them.
 */
export class CounterTable {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(`
      CREATE TABLE IF NOT EXISTS totals (
        name TEXT NOT NULL, key TEXT NOT NULL, total INTEGER NOT NULL, saved INTEGER NOT NULL,
        round INTEGER NOT NULL DEFAULT 0, PRIMARY KEY (name, key)
      ) WITHOUT ROWID`);
  }

  listNames(): string[] {
    return this.#all<{ name: string }>("SELECT DISTINCT name FROM totals").map(({ name }) => name);
  }

  get(name: string, key: string): number {
    const query = "SELECT total FROM totals WHERE name = ? AND key = ?";
    return this.#all<{ total: number }>(query, name, key)[0]?.total ?? 0;
  }

  top(name: string, limit: number, offset: number): Count[] {
    const query = "SELECT key, total FROM totals WHERE name = ? AND total != 0 ORDER BY total DESC, key";
    return this.#all<{ key: string; total: number }>(`${query} LIMIT ? OFFSET ?`, name, limit, offset);
  }

  countAbove(name: string, total: number): number {
    const query = "SELECT count(*) AS above FROM totals WHERE name = ? AND total > ? AND total != 0";
    return this.#sql.exec<{ above: number }>(query, name, total).one().above;
  }

  add({ saved, open }: Rounds, name: string, key: string, amount: number): number {
    const upsert = `
      INSERT INTO totals VALUES (?3, ?4, ?5, 0, ?2)
      ON CONFLICT DO UPDATE SET total = total + ?5, saved = ${savedTotal}, round = ?2 RETURNING total`;
    return this.#sql.exec<{ total: number }>(upsert, saved, open, name, key, amount).one().total;
  }

  /** Returns whether the counter had any totals. */
  clear({ saved, open }: Rounds, name: string): boolean {
    const update = `UPDATE totals SET total = 0, saved = ${savedTotal}, round = ?2 WHERE name = ?3 AND total != 0`;
    return this.#sql.exec(update, saved, open, name).rowsWritten > 0;
  }

  /** Removes a counter from this table only, and returns its rows, including totals that were reset to 0. */
  take(name: string): Count[] {
    return this.#all<{ key: string; total: number }>("DELETE FROM totals WHERE name = ? RETURNING key, total", name);
  }

  listUnsaved({ saved }: Rounds, name: string): CounterRow[] {
    return this.#all<CounterRow>("SELECT name, key, total FROM totals WHERE name = ? AND round > ?", name, saved);
  }

  /** Records that Postgres has this total. It costs a write only if the row has changed again, or its total is 0. */
  confirm({ saved }: Rounds, { name, key, total }: CounterRow): void {
    const row = "name = ?2 AND key = ?3";
    this.#sql.exec(`UPDATE totals SET saved = ?4 WHERE ${row} AND round > ?1`, saved, name, key, total);
    if (total === 0) this.#sql.exec(`DELETE FROM totals WHERE ${row} AND round <= ?1`, saved, name, key);
  }

  /** Sets each total to the one from Postgres, plus any change here that has not been saved yet. */
  rebase({ saved }: Rounds, name: string, totals: ReadonlyMap<string, number>): void {
    const upsert = `
      INSERT INTO totals VALUES (?2, ?3, ?4, ?4, 0)
      ON CONFLICT DO UPDATE SET total = total - ${savedTotal} + ?4, saved = ?4 WHERE ${savedTotal} != ?4`;
    const here = this.#all<{ key: string }>("SELECT key FROM totals WHERE name = ?", name);
    for (const [key, total] of totals) this.#sql.exec(upsert, saved, name, key, total);
    const gone = here.filter(({ key }) => !totals.has(key));
    for (const { key } of gone) this.#sql.exec(upsert, saved, name, key, 0);
    if (gone.length > 0) this.#sql.exec("DELETE FROM totals WHERE name = ? AND total = 0 AND round <= ?", name, saved);
  }

  #all<Row extends Record<string, SqlStorageValue>>(query: string, ...values: SqlStorageValue[]): Row[] {
    return this.#sql.exec<Row>(query, ...values).toArray();
  }
}

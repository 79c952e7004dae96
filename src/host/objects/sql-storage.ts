import type { ObjectStorage } from "../../platform/object-storage.ts";

const sweepIntervalMs = 60 * 60_000;
const sweepSlot = "next-sweep";
const notExpired = "(expires_at IS NULL OR expires_at > ?)";

/**
 * Keeps an object's entries in its SQLite database. There is no index on the expiry time, because it would double the
 * rows written, and a row written costs a thousand times as much as a row that a sweep reads.
 */
export class SqlObjectStorage implements ObjectStorage {
  readonly #sql: SqlStorage;
  #nextSweepAt: number | undefined;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(`
      CREATE TABLE IF NOT EXISTS entries (
        slot TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, expires_at INTEGER, PRIMARY KEY (slot, key)
      ) WITHOUT ROWID`);
  }

  get(slot: string, key: string): string | undefined {
    const query = `SELECT value FROM entries WHERE slot = ? AND key = ? AND ${notExpired}`;
    return this.#sql.exec<{ value: string }>(query, slot, key, Date.now()).toArray()[0]?.value;
  }

  list(slot: string): { key: string; value: string }[] {
    const query = `SELECT key, value FROM entries WHERE slot = ? AND ${notExpired} ORDER BY key`;
    return this.#sql.exec<{ key: string; value: string }>(query, slot, Date.now()).toArray();
  }

  set(slot: string, key: string, value: string, expiresAt: number | undefined): void {
    this.#sweep();
    this.#sql.exec("INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?)", slot, key, value, expiresAt ?? null);
  }

  delete(slot: string, key: string): void {
    this.#sql.exec("DELETE FROM entries WHERE slot = ? AND key = ?", slot, key);
  }

  /** Deletes expired entries at most once an hour, as part of a write, so that expiry never wakes the object. */
  #sweep(): void {
    const now = Date.now();
    this.#nextSweepAt ??= Number(this.get(sweepSlot, "") ?? 0);
    if (now < this.#nextSweepAt) return;
    this.#nextSweepAt = now + sweepIntervalMs;
    this.set(sweepSlot, "", String(this.#nextSweepAt), undefined);
    this.#sql.exec("DELETE FROM entries WHERE expires_at <= ?", now);
  }
}

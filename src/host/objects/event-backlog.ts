import type { Backlog } from "../../framework/events/inbox.ts";
import type { QueuedEvent } from "../../framework/events/payloads.ts";
import type { Alarm } from "./alarm.ts";

const capacity = 50_000;
/** A row holds 2 MB, at up to three bytes per character. Only a snapshot of thousands in voice is longer. */
const maxEventLength = 650_000;
/** If the object stops with events waiting, its alarm wakes it this much later. */
const recoveryMs = 30_000;

/** Acknowledged events that wait for a busy feature, in the guild object's SQLite database. */
export class SqlBacklog implements Backlog {
  readonly #sql: SqlStorage;
  readonly #alarm: Alarm;
  /** For each feature with events waiting, the IDs of the first and last row. */
  readonly #spans = new Map<string, { first: number; last: number }>();

  constructor(sql: SqlStorage, alarm: Alarm) {
    this.#sql = sql;
    this.#alarm = alarm;
    sql.exec(`
      CREATE TABLE IF NOT EXISTS event_backlog (
        feature TEXT NOT NULL, id INTEGER NOT NULL, event TEXT NOT NULL, PRIMARY KEY (feature, id)
      ) WITHOUT ROWID`);
    const spans = sql.exec<{ feature: string; first: number; last: number }>(
      "SELECT feature, min(id) AS first, max(id) AS last FROM event_backlog GROUP BY feature",
    );
    for (const { feature, ...span } of spans) this.#spans.set(feature, span);
  }

  features(): string[] {
    return [...this.#spans.keys()];
  }

  push(feature: string, event: QueuedEvent): boolean {
    const span = this.#spans.get(feature) ?? { first: 1, last: 0 };
    const json = JSON.stringify(event);
    if (span.last - span.first + 1 >= capacity || json.length > maxEventLength) return false;
    this.#sql.exec("INSERT INTO event_backlog VALUES (?, ?, ?)", feature, ++span.last, json);
    this.#spans.set(feature, span);
    this.armRecovery();
    return true;
  }

  shift(feature: string): QueuedEvent | undefined {
    const span = this.#spans.get(feature);
    if (!span) return undefined;
    const query = "DELETE FROM event_backlog WHERE feature = ? AND id = ? RETURNING event";
    const { event } = this.#sql.exec<{ event: string }>(query, feature, span.first++).one();
    if (span.first > span.last) this.#spans.delete(feature);
    return JSON.parse(event);
  }

  armRecovery(): void {
    if (this.#spans.size > 0) this.#alarm.ringBy(Date.now() + recoveryMs);
  }
}

import type { GuildContext } from "../../framework/context.ts";
import { reportFailure } from "../../framework/errors/failure.ts";
import type { Count, CounterStore } from "../../framework/services/counters.ts";
import { localMap, localValue } from "../../framework/storage/local.ts";
import { awaitAll } from "../../platform/await-all.ts";
import { getDatabaseIdentity } from "../../platform/database/installation.ts";
import { getNextFlushTime } from "../flush-time.ts";
import type { Alarm } from "./alarm.ts";
import { type CounterRow, fetchCounters, writeCounters } from "./counter-queries.ts";
import { CounterTable, type Rounds } from "./counter-table.ts";
import type { SqlPersisted } from "./sql-persisted.ts";

interface State {
  /** The database that the counters and persisted values were fetched from. */
  readonly source?: string;
  readonly savedRound: number;
  /** The counters that may have unsaved rows. A flush reads only these. */
  readonly active: readonly string[];
  readonly flushAt?: number;
}

const state = localValue<State>("counters");
/** Totals that were sent to Postgres but not confirmed. Postgres may or may not have them. */
const unconfirmed = localMap<CounterRow[]>("counters-in-doubt");
/** Keeps an entry well under the 2 MB limit of a row. */
const rowsPerEntry = 5_000;

type Services = Pick<GuildContext, "guildId" | "config" | "db" | "storage" | "lock" | "log" | "t">;

/** A guild object's copy of its counters, which runs ahead of Postgres until the next flush. */
export class SqlCounters implements CounterStore {
  readonly #ctx: Services;
  readonly #table: CounterTable;
  readonly #alarm: Alarm;
  readonly #persisted: SqlPersisted;
  #state: State;
  #isLoaded: boolean;
  /** Set while a flush waits for Postgres: the counters that have changed meanwhile. */
  #changedInFlight: Set<string> | undefined;

  constructor(ctx: Services, sql: SqlStorage, alarm: Alarm, persisted: SqlPersisted) {
    this.#ctx = ctx;
    this.#table = new CounterTable(sql);
    this.#alarm = alarm;
    this.#persisted = persisted;
    this.#state = state.get(ctx) ?? { savedRound: 0, active: [] };
    this.#isLoaded = this.#state.source === getDatabaseIdentity(ctx.config);
    if (this.#isLoaded) persisted.open(this.#table);
  }

  async load(): Promise<void> {
    if (!this.#isLoaded) await this.#ctx.lock("counters", async () => this.#isLoaded || this.#refresh());
  }

  add(name: string, key: string, amount: number): number {
    if (!Number.isSafeInteger(amount)) throw new RangeError(`The counter ${name} takes whole numbers, not ${amount}`);
    if (amount === 0) return this.get(name, key);
    const total = this.#loaded.add(this.#rounds, name, key, amount);
    this.#recordChange(name);
    return total;
  }

  get(name: string, key: string): number {
    return this.#loaded.get(name, key);
  }

  top(name: string, limit: number, offset: number): Count[] {
    return this.#loaded.top(name, limit, offset);
  }

  countAbove(name: string, total: number): number {
    return this.#loaded.countAbove(name, total);
  }

  clear(name: string): void {
    if (this.#loaded.clear(this.#rounds, name)) this.#recordChange(name);
  }

  flush(): Promise<void> {
    return this.#ctx.lock("counters", () => this.#flush());
  }

  /** For the alarm. A failed flush is retried in an hour, and the counts stay in the object until then. */
  async flushIfDue(): Promise<void> {
    const { flushAt } = this.#state;
    if (flushAt === undefined) return;
    if (flushAt > Date.now()) return this.#alarm.ringBy(flushAt);
    // Schedule the next flush first, in case the object stops during this one.
    const next = getNextFlushTime(this.#ctx.guildId);
    this.#update({ flushAt: next });
    this.#alarm.ringBy(next);
    try {
      await this.load();
      await this.flush();
    } catch (error) {
      reportFailure(this.#ctx, error);
    }
  }

  /** Picks up outside changes to Postgres, such as an import. Counts that were not flushed yet are added on top. */
  reload(): Promise<void> {
    return this.#ctx.lock("counters", async () => {
      await this.#refresh();
      await this.#flush();
    });
  }

  get #loaded(): CounterTable {
    if (!this.#isLoaded) throw new Error("Counters were used before `loadGuild`");
    return this.#table;
  }

  get #rounds(): Rounds {
    const saved = this.#state.savedRound;
    return { saved, open: saved + (this.#changedInFlight ? 2 : 1) };
  }

  #update(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes };
    state.set(this.#ctx, this.#state);
  }

  #recordChange(name: string): void {
    this.#changedInFlight?.add(name);
    const { active, flushAt = getNextFlushTime(this.#ctx.guildId) } = this.#state;
    if (!active.includes(name)) this.#update({ flushAt, active: [...active, name] });
    else if (flushAt !== this.#state.flushAt) this.#update({ flushAt });
    this.#alarm.ringBy(flushAt);
  }

  /** Persisted values are fetched along with the counters, so that one `source` covers both. */
  async #refresh(): Promise<void> {
    await awaitAll([this.#refreshTotals(), this.#persisted.refresh()]);
    this.#update({ source: getDatabaseIdentity(this.#ctx.config) });
    this.#isLoaded = true;
    this.#persisted.open(this.#table);
  }

  async #refreshTotals(): Promise<void> {
    const unconfirmedByName = Map.groupBy(this.#listUnconfirmed(), ({ name }) => name);
    const adopt = (name: string, totals: ReadonlyMap<string, number>): void => {
      // If an unconfirmed flush did reach Postgres, it must not be mistaken for an outside change and counted twice.
      const landed = unconfirmedByName.get(name)?.filter(({ key, total }) => total === (totals.get(key) ?? 0));
      for (const row of landed ?? []) this.#table.confirm(this.#rounds, row);
      this.#table.rebase(this.#rounds, name, totals);
    };
    const unrecorded = new Set(this.#table.listNames());
    for await (const [name, totals] of fetchCounters(this.#ctx)) {
      unrecorded.delete(name);
      adopt(name, totals);
    }
    for (const name of unrecorded) adopt(name, new Map());
    this.#clearUnconfirmed();
  }

  async #flush(): Promise<void> {
    const rows = this.#state.active.flatMap((name) => this.#loaded.listUnsaved(this.#rounds, name));
    for (let start = 0; start < rows.length; start += rowsPerEntry) {
      unconfirmed.set(this.#ctx, crypto.randomUUID(), rows.slice(start, start + rowsPerEntry));
    }
    const changed = new Set<string>();
    this.#changedInFlight = changed;
    try {
      if (rows.length > 0) await writeCounters(this.#ctx, rows);
    } finally {
      this.#changedInFlight = undefined;
    }
    this.#update({
      savedRound: this.#state.savedRound + 1,
      // A counter that changed in this round will probably change again, and adding it back would cost a write.
      active: [...changed.union(new Set(rows.map(({ name }) => name)))],
      flushAt: changed.size > 0 ? this.#state.flushAt : undefined,
    });
    for (const row of rows) this.#table.confirm(this.#rounds, row);
    this.#clearUnconfirmed();
  }

  #listUnconfirmed(): CounterRow[] {
    return unconfirmed.entries(this.#ctx).flatMap(([, rows]) => rows);
  }

  #clearUnconfirmed(): void {
    for (const [id] of unconfirmed.entries(this.#ctx)) unconfirmed.delete(this.#ctx, id);
  }
}

import type pg from "pg";

const READS_THE_TIME = /(?<![\w."])(now\(\)|current_timestamp\b|current_date\b)/gi;

/** Column defaults are bound to the built-in function when their table is created, so each has to be changed. */
const REDIRECT_DEFAULTS = `
  do $$ declare target record; begin
    for target in select table_schema, table_name, column_name from information_schema.columns
      where table_schema <> 'edgewise_meta' and column_default = 'now()'
    loop
      execute format('alter table %I.%I alter %I set default sandbox_clock.now()',
        target.table_schema, target.table_name, target.column_name);
    end loop;
  end $$`;

/**
 * Postgres has no setting that moves its clock. So once the sandbox's clock moves, queries and column defaults call
 * a function that adds the offset. Until then, neither the database nor any query is changed.
 */
export class DatabaseClock {
  readonly #pool: pg.Pool;
  #offset = 0;
  #isInstalled = false;

  constructor(pool: pg.Pool) {
    this.#pool = pool;
  }

  /** A database that is kept between runs may still have an earlier run's offset. */
  async clearEarlierOffset(): Promise<void> {
    const { rowCount } = await this.#pool.query("select from pg_namespace where nspname = 'sandbox_clock'");
    if (rowCount) await this.setOffset(0);
  }

  async setOffset(milliseconds: number): Promise<void> {
    const define = `create or replace function sandbox_clock.now() returns timestamptz language sql stable
      as $$ select pg_catalog.now() + interval '${(milliseconds / 1000).toFixed(3)} seconds' $$`;
    await this.#pool.query(
      this.#isInstalled ? define : `create schema if not exists sandbox_clock; ${define}; ${REDIRECT_DEFAULTS}`,
    );
    this.#isInstalled = true;
    this.#offset = milliseconds;
  }

  /** Call it after a migration, whose column defaults would otherwise keep the real time. */
  async coverNewTables(): Promise<void> {
    if (this.#isInstalled) await this.#pool.query(REDIRECT_DEFAULTS);
  }

  /** Makes a query use the sandbox's time. */
  rewrite(query: string): string {
    if (this.#offset === 0) return query;
    return query.replace(READS_THE_TIME, (call) => `sandbox_clock.now()${/date/i.test(call) ? "::date" : ""}`);
  }
}

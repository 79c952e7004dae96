import pg from "pg";
import { withDatabase } from "../../database/connection.ts";
import type { FeatureTables } from "../../database/feature-migrations.ts";
import { migrate } from "../../database/migrate.ts";
import { readMigrations } from "../../database/migrations.ts";
import { type Bridge, startBridge } from "./bridge.ts";
import { DatabaseClock } from "./clock.ts";
import { startEmbeddedPostgres } from "./embedded.ts";

export interface DatabaseOptions {
  /** A PostgreSQL server to use in place of the embedded one. */
  url?: string;
  /** Where the embedded one keeps its data. In memory by default. */
  directory?: string;
  applicationId: string;
  /** A folder of migrations. By default the project's own. */
  migrations?: string;
  /** The bot's features, whose migrations are applied too. */
  features?: readonly FeatureTables[];
}

export interface Database {
  url: string;
  bridge: Bridge;
  clock: DatabaseClock;
  /** Runs SQL directly, bypassing the bridge and its faults, and returns the rows. */
  sql<Row extends pg.QueryResultRow = pg.QueryResultRow>(text: string, params?: unknown[]): Promise<Row[]>;
  /** Applies the migrations that these features have gained since the start, and returns their names. */
  migrate(features: readonly FeatureTables[]): Promise<string[]>;
  close(): Promise<void>;
}

/** A migrated Postgres behind the bridge. */
export async function startDatabase(options: DatabaseOptions): Promise<Database> {
  await using stack = new AsyncDisposableStack();
  const url = options.url ?? stack.adopt(await startEmbeddedPostgres(options.directory), (db) => db.close()).url;
  const upgrade = (client: pg.ClientBase, features = options.features): Promise<string[]> =>
    migrate(client, { applicationId: options.applicationId, migrations: readMigrations(options.migrations), features });
  await withDatabase(url, upgrade);
  const pool = new pg.Pool({ connectionString: url, max: options.url ? 10 : 1, idleTimeoutMillis: 0 });
  // The pool replaces an idle connection that the server cut.
  pool.on("error", () => {});
  // A connection that is cut while in use fails its query. Without a listener it would also crash the process.
  pool.on("connect", (client) => client.on("error", () => {}));
  stack.defer(() => pool.end());
  const clock = new DatabaseClock(pool);
  await clock.clearEarlierOffset();
  const bridge = stack.adopt(await startBridge(pool, url, clock), ({ close }) => close());
  const running = stack.move();
  return {
    url,
    bridge,
    clock,
    sql: async (text, params) => (await pool.query(clock.rewrite(text), params)).rows,
    async migrate(features): Promise<string[]> {
      // The embedded Postgres has one session, so this must take its turn with the Worker's queries.
      const client = await pool.connect();
      const names = await upgrade(client, features).finally(() => client.release());
      await clock.coverNewTables();
      return names;
    },
    close: () => running.disposeAsync(),
  };
}

import type pg from "pg";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import { inTransaction, tableExists } from "./connection.ts";
import {
  applyFeatureMigrations,
  assertSchemasMigrated,
  CREATE_FEATURE_LEDGER,
  type FeatureMigration,
  type FeatureTables,
  fetchFeatureMigrations,
  findPendingFeatureMigrations,
} from "./feature-migrations.ts";
import { type AppliedMigration, findPendingMigrations, type Migration, readMigrations } from "./migrations.ts";

/** "edge" in ASCII. Any number would do, so long as every release uses the same one. */
const SCHEMA_LOCK = 0x65646765;

export interface MigrateOptions {
  /** Claims a new database for this Discord application, and refuses another application's. */
  applicationId?: string;
  /** Edgewise's own migrations, which include the tables of every built-in feature. */
  migrations?: Migration[];
  /** The bot's features, whose migrations are applied after Edgewise's. */
  features?: readonly FeatureTables[];
}

/** Applies the pending migrations in one transaction, and returns their names. */
export function migrate(client: pg.ClientBase, options: MigrateOptions = {}): Promise<string[]> {
  return withSchemaLock(client, async () => {
    const { features = [] } = options;
    const own = await checkOwnMigrations(client, options);
    const added = findPendingFeatureMigrations(features, await fetchFeatureMigrations(client), "The database");
    await applyMigrations(client, own);
    await applyFeatureMigrations(client, added);
    await assertSchemasMigrated(client, features);
    if (options.applicationId) await claimDatabase(client, options.applicationId);
    return [...own, ...added].map(({ name }) => name);
  });
}

/** Returns the pending migrations, or throws what `migrate` would. Writes nothing. */
export async function checkDatabase(
  client: pg.ClientBase,
  options: MigrateOptions = {},
): Promise<(Migration | FeatureMigration)[]> {
  const { features = [] } = options;
  const own = await checkOwnMigrations(client, options);
  const added = findPendingFeatureMigrations(features, await fetchFeatureMigrations(client), "The database");
  if (added.length === 0) await assertSchemasMigrated(client, features);
  return [...own, ...added];
}

/** Like `checkDatabase`, but it ignores the migrations that features bring. */
export async function checkOwnMigrations(client: pg.ClientBase, options: MigrateOptions): Promise<Migration[]> {
  const { applicationId, migrations = readMigrations() } = options;
  const owner = await fetchOwner(client);
  if (applicationId && owner && owner !== applicationId) {
    throw new OperatorError(
      `This database belongs to Discord application ${owner}, not ${applicationId}.`,
      "Each bot needs its own database. Create another one in Neon and set DATABASE_URL to its connection string.",
    );
  }
  return findPendingMigrations(migrations, await fetchAppliedMigrations(client), "The database");
}

/** Runs `work` in a transaction that excludes other migrations and restores. The lock ends with it, so a pooler is safe. */
export function withSchemaLock<T>(client: pg.ClientBase, work: () => Promise<T>): Promise<T> {
  return inTransaction(client, async () => {
    await client.query("select pg_advisory_xact_lock($1)", [SCHEMA_LOCK]);
    // Not "edgewise": Postgres puts new tables in a schema named after the role, and roles do get that name.
    await client.query(`
      create schema if not exists edgewise_meta;
      create table if not exists edgewise_meta.migrations (
        name text primary key,
        hash text not null,
        applied_at timestamptz not null default now()
      );
      ${CREATE_FEATURE_LEDGER}`);
    return work();
  });
}

export async function applyMigrations(client: pg.ClientBase, migrations: Migration[]): Promise<void> {
  for (const { name, hash, sql } of migrations) {
    await client.query(sql).catch((error: unknown) => {
      throw new OperatorError(
        `Migration ${name} failed, so nothing was changed: ${getErrorMessage(error)}`,
        "Edgewise needs its own database, and a role with permission to create tables in it.",
      );
    });
    await client.query("insert into edgewise_meta.migrations (name, hash) values ($1, $2)", [name, hash]);
  }
}

export async function fetchAppliedMigrations(client: pg.ClientBase): Promise<AppliedMigration[]> {
  if (!(await tableExists(client, "edgewise_meta.migrations"))) return [];
  return (await client.query<AppliedMigration>("select name, hash from edgewise_meta.migrations order by name")).rows;
}

export async function claimDatabase(client: pg.ClientBase, applicationId: string): Promise<void> {
  await client.query("insert into installation (application_id) values ($1) on conflict do nothing", [applicationId]);
}

/** The ID of the Discord application that first used this database. */
export async function fetchOwner(client: pg.ClientBase): Promise<string | undefined> {
  if (!(await tableExists(client, "public.installation"))) return undefined;
  return (await client.query<{ id: string }>("select application_id as id from installation")).rows[0]?.id;
}

import { is } from "drizzle-orm";
import { getTableConfig, PgTable } from "drizzle-orm/pg-core";
import type { Feature } from "edgewise";
import type pg from "pg";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import { tableExists } from "./connection.ts";
import { type AppliedMigration, hashSql, readMigrations } from "./migrations.ts";
import { fetchCatalog, fetchStoredObjects, listSchemaObjects, qualifyName } from "./schema-objects.ts";

/** What the database needs to know about a feature. It is plain data, so it can be sent between processes. */
export interface FeatureTables extends Pick<Feature, "id" | "migrations"> {
  readonly tables?: readonly { readonly schema?: string; readonly name: string; readonly columns: readonly string[] }[];
}

export function listFeatureTables(features: readonly Feature[]): FeatureTables[] {
  return features.map(({ id, migrations, schema = {} }) => ({
    id,
    migrations,
    tables: Object.values(schema)
      .filter((exported) => is(exported, PgTable))
      .map(getTableConfig)
      .map((table) => ({ schema: table.schema, name: table.name, columns: table.columns.map(({ name }) => name) })),
  }));
}

/** A migration from a feature's manifest. Its name starts with the feature's ID, as in "polls/0000_initial". */
export interface FeatureMigration extends AppliedMigration {
  feature: string;
  sql: string;
}

/**
 * The database keeps each migration's SQL and a list of what it created. That is enough to back up, restore and delete
 * the data of a feature that is no longer installed.
 */
export const CREATE_FEATURE_LEDGER = `
  create table if not exists edgewise_meta.feature_migrations (
    name text primary key,
    feature text not null,
    position integer generated always as identity,
    hash text not null,
    sql text not null,
    applied_at timestamptz not null default now()
  );
  create table if not exists edgewise_meta.feature_objects (
    feature text not null,
    kind text not null,
    name text not null,
    primary key (kind, name)
  )`;

/** In the order that they were applied, including those of features that have been removed. */
export async function fetchFeatureMigrations(client: pg.ClientBase): Promise<FeatureMigration[]> {
  if (!(await tableExists(client, "edgewise_meta.feature_migrations"))) return [];
  const query = "select feature, name, hash, sql from edgewise_meta.feature_migrations order by position";
  return (await client.query<FeatureMigration>(query)).rows;
}

/** Each feature's migrations after `applied`, which must be unchanged. `holder` names the database or backup. */
export function findPendingFeatureMigrations(
  features: readonly FeatureTables[],
  applied: FeatureMigration[],
  holder: string,
): FeatureMigration[] {
  return features.flatMap((feature) => {
    const known = listMigrations(feature);
    const done = applied.filter((migration) => migration.feature === feature.id);
    for (const [index, { name, hash }] of done.entries()) {
      const expected = known[index];
      if (!expected || !known.some((migration) => migration.name === name)) {
        throw new OperatorError(
          `${holder} has migration ${name}, but the "${feature.id}" feature doesn't list it.`,
          "Upgrade the feature to a version that has this migration, or put it back in the manifest's `migrations`.",
        );
      }
      if (expected.name !== name) {
        throw new OperatorError(
          `${holder} skipped migration ${expected.name} but has later ones.`,
          "Generate that migration again so that it comes last.",
        );
      }
      if (expected.hash !== hash) {
        throw new OperatorError(
          `${holder} has migration ${name}, but it was edited after it was applied.`,
          "Revert the edit, and make the change in a new migration.",
        );
      }
    }
    return known.slice(done.length);
  });
}

function listMigrations({ id, migrations = [] }: FeatureTables): FeatureMigration[] {
  return migrations.map(({ name, sql }, index) => {
    if (migrations.findIndex((other) => other.name === name) !== index) {
      throw new OperatorError(`The "${id}" feature has two migrations named ${name}.`, "Rename the newer one.");
    }
    if (sql.replace(/--.*/g, "").trim() === "") {
      throw new OperatorError(
        `Migration ${id}/${name} is empty.`,
        "Write its SQL, or delete it and run `edgewise generate` again.",
      );
    }
    return { feature: id, name: `${id}/${name}`, sql, hash: hashSql(sql) };
  });
}

/** Call it inside `withSchemaLock`. */
export async function applyFeatureMigrations(client: pg.ClientBase, migrations: FeatureMigration[]): Promise<void> {
  for (const { feature, name, hash, sql } of migrations) {
    await trackObjects(client, feature, async () => {
      await client.query(sql).catch((error: unknown) => {
        throw new OperatorError(
          `Migration ${name} failed, so nothing was changed: ${getErrorMessage(error)}`,
          `Fix that migration of the "${feature}" feature. If a name is already taken, start it with the feature's ID.`,
        );
      });
    });
    await client.query(
      "insert into edgewise_meta.feature_migrations (feature, name, hash, sql) values ($1, $2, $3, $4)",
      [feature, name, hash, sql],
    );
  }
}

/** Records what `change` creates, renames and drops. Comparing Postgres's catalog covers handwritten SQL too. */
async function trackObjects(client: pg.ClientBase, feature: string, change: () => Promise<void>): Promise<void> {
  const stored = await fetchStoredObjects(client, [feature]);
  const others = (await fetchCatalog(client)).filter(
    ({ kind, name }) => !stored.some((object) => object.kind === kind && object.name === name),
  );
  const otherIds = new Set(others.map(({ id }) => id));
  await change();
  const owned = (await fetchCatalog(client)).filter(({ id }) => !otherIds.has(id));
  await client.query("delete from edgewise_meta.feature_objects where feature = $1", [feature]);
  await client.query(
    `insert into edgewise_meta.feature_objects select $1, * from unnest($2::text[], $3::text[])
     on conflict (kind, name) do update set feature = excluded.feature`,
    [feature, owned.map(({ kind }) => kind), owned.map(({ name }) => name)],
  );
}

/** Catches a table or column that was added to a feature's `schema` without a migration. */
export async function assertSchemasMigrated(client: pg.ClientBase, features: readonly FeatureTables[]): Promise<void> {
  const builtIn = listSchemaObjects(readMigrations()).table;
  for (const { id, tables = [] } of features) {
    for (const table of tables.filter((each) => !builtIn.includes(qualifyName(each)))) {
      const { rows } = await client.query<{ attname: string }>(
        "select attname from pg_attribute where attrelid = to_regclass($1)",
        [qualifyName(table)],
      );
      const missing = table.columns.find((column) => rows.every(({ attname }) => attname !== column));
      if (!missing) continue;
      const what = rows.length === 0 ? `table ${table.name}` : `column ${table.name}.${missing}`;
      throw new OperatorError(
        `The "${id}" feature's schema has the ${what}, but none of its migrations creates it.`,
        "Run `npx edgewise generate <the feature's folder>`, and make sure that its manifest lists `migrations`.",
      );
    }
  }
}

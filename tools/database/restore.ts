import pg from "pg";
import { OperatorError } from "../operator-error.ts";
import type { Totals } from "./backup.ts";
import { type Backup, type BackupRecord, damagedBackupError } from "./backup-format.ts";
import { applyFeatureMigrations, findPendingFeatureMigrations } from "./feature-migrations.ts";
import { applyMigrations, checkOwnMigrations, claimDatabase, type MigrateOptions, withSchemaLock } from "./migrate.ts";
import { findPendingMigrations, type Migration, readMigrations } from "./migrations.ts";
import { dropObjects, fetchSchemaObjects, fetchSequences, type SchemaObjects } from "./schema-objects.ts";

/**
 * Replaces Edgewise's tables in one transaction. The schema is rebuilt as it was when the backup was made, filled,
 * and then migrated, so an old backup goes through the same upgrades as a live database.
 *
 * A feature that is neither in the backup nor in the bot's list keeps its tables as they are.
 */
export async function restore(
  client: pg.ClientBase,
  { header, records }: Backup,
  { applicationId = header.applicationId, migrations = readMigrations(), features = [] }: MigrateOptions = {},
): Promise<Totals> {
  if (header.applicationId && header.applicationId !== applicationId) {
    throw new OperatorError(
      `The backup belongs to Discord application ${header.applicationId}, not ${applicationId}.`,
      "Use --env to restore it to the bot that it belongs to.",
    );
  }
  const later = findPendingMigrations(migrations, header.migrations, "The backup");
  const earlier = migrations.slice(0, header.migrations.length);
  const { featureMigrations = [] } = header;
  const laterOfFeatures = findPendingFeatureMigrations(features, featureMigrations, "The backup");
  const featureIds = [...featureMigrations, ...laterOfFeatures].map(({ feature }) => feature);
  return withSchemaLock(client, async () => {
    const pending = await checkOwnMigrations(client, { applicationId, migrations });
    await dropSchema(client, migrations.slice(0, migrations.length - pending.length), featureIds);
    await applyMigrations(client, earlier);
    await applyFeatureMigrations(client, featureMigrations);
    const objects = await fetchSchemaObjects(client, earlier, featureIds);
    const totals = await fill(client, records, objects).catch((error: unknown) => {
      // SQLSTATE classes 22, 23 and 42 mean that the data is at fault: a bad value, a broken constraint, an unknown column.
      throw error instanceof pg.DatabaseError && /^(22|23|42)/.test(error.code ?? "")
        ? damagedBackupError(error.message)
        : error;
    });
    await applyMigrations(client, later);
    await applyFeatureMigrations(client, laterOfFeatures);
    if (applicationId) await claimDatabase(client, applicationId);
    return totals;
  });
}

async function dropSchema(client: pg.ClientBase, applied: Migration[], featureIds: string[]): Promise<void> {
  await dropObjects(client, await fetchSchemaObjects(client, applied, featureIds));
  await client.query("delete from edgewise_meta.migrations");
  await client.query("delete from edgewise_meta.feature_migrations where feature = any($1)", [featureIds]);
  await client.query("delete from edgewise_meta.feature_objects where feature = any($1)", [featureIds]);
}

async function fill(client: pg.ClientBase, records: Backup["records"], objects: SchemaObjects): Promise<Totals> {
  const sequences = await fetchSequences(client, objects);
  const unseen = new Set([...objects.table, ...sequences]);
  const restoreForeignKeys = await dropForeignKeys(client, objects.table);
  // The backup already holds whatever a feature's triggers did.
  await setTriggers(client, objects.table, "disable");
  // A migration may have seeded rows, which the backup holds too.
  await client.query(`truncate ${objects.table.join()}`);
  let rows = 0;
  for await (const record of records) {
    const name = record.type === "rows" ? record.table : record.name;
    if (!(record.type === "rows" ? objects.table : sequences).includes(name))
      throw damagedBackupError(`it contains an unknown table or sequence, ${name}.`);
    unseen.delete(name);
    if (record.type === "rows") rows += await insert(client, record);
    else await client.query("select setval($1, $2, $3)", [name, record.value, record.called]);
  }
  if (unseen.size > 0) throw damagedBackupError(`it's missing ${[...unseen].join(", ")}.`);
  await setTriggers(client, objects.table, "enable");
  await restoreForeignKeys();
  for (const view of objects["materialized view"]) await client.query(`refresh materialized view ${view}`);
  return { tables: objects.table.length, rows };
}

async function insert(client: pg.ClientBase, record: Extract<BackupRecord, { type: "rows" }>): Promise<number> {
  const { table, columns, rows } = record;
  if (rows.length === 0) return 0;
  let parameter = 0;
  const tuples = rows.map((row) => `(${row.map(() => `$${++parameter}`).join()})`);
  const target = `${table} (${columns.map(pg.escapeIdentifier).join()})`;
  await client.query(`insert into ${target} overriding system value values ${tuples.join()}`, rows.flat());
  return rows.length;
}

async function setTriggers(client: pg.ClientBase, tables: string[], state: "enable" | "disable"): Promise<void> {
  await client.query(tables.map((table) => `alter table ${table} ${state} trigger user`).join(";"));
}

/** Without foreign keys, rows can arrive in any order. Putting the keys back checks every row. */
async function dropForeignKeys(client: pg.ClientBase, tables: string[]): Promise<() => Promise<void>> {
  const { rows } = await client.query<{ drop: string; add: string }>(
    `select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
       format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
     from pg_constraint where contype = 'f' and conrelid = any($1::text[]::regclass[])`,
    [tables],
  );
  for (const { drop } of rows) await client.query(drop);
  return async () => {
    for (const { add } of rows) await client.query(add);
  };
}

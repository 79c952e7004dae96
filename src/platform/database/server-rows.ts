import { type Name, type SQLWrapper, sql } from "drizzle-orm";
import { getTableConfig, type PgTable } from "drizzle-orm/pg-core";
import { classifyDatabaseError, type Database } from "./client.ts";

/** Adds the tables with a `guild_id` that any feature's migrations created, even if it has since been removed. */
async function addFeatureTables(db: Database, declared: readonly PgTable[]): Promise<SQLWrapper[]> {
  const names = declared.map(getTableConfig).map(({ schema = "public", name }) => `"${schema}"."${name}"`);
  try {
    const { rows } = await db.execute<{ name: string }>(sql`
      select name from edgewise_meta.feature_objects
      join pg_attribute on attrelid = case kind when 'table' then to_regclass(name) end and attname = 'guild_id'
      where not exists (select from unnest(${sql.param(names)}::text[]) as known where to_regclass(known) = attrelid)`);
    return [...declared, ...rows.map(({ name }) => sql.raw(name))];
  } catch (error) {
    // A database that was last migrated by an earlier release has no such list, and no such tables.
    if (classifyDatabaseError(error) === "unmigrated") return [...declared];
    throw error;
  }
}

/** Every server that has a row in any of these tables, or in those of a removed feature. */
export async function selectServerIds(db: Database, declared: readonly PgTable[]): Promise<string[]> {
  const tables = await addFeatureTables(db, declared);
  const selects = tables.map((table) => sql`select distinct guild_id::text from ${table}`);
  const { rows } = await db.execute<{ guild_id: string }>(sql.join(selects, sql` union `));
  return rows.map((row) => row.guild_id);
}

/** Returns the number of rows deleted. As a single statement it is atomic, and foreign keys impose no order on it. */
export async function deleteServerRows(db: Database, declared: readonly PgTable[], guildId: string): Promise<number> {
  const tables = await addFeatureTables(db, declared);
  const buildAlias = (index: number): Name => sql.identifier(`deleted_${index}`);
  const deletions = tables.map(
    (table, index) => sql`${buildAlias(index)} as (delete from ${table} where guild_id = ${guildId} returning 1)`,
  );
  const counts = tables.map((_table, index) => sql`(select count(*) from ${buildAlias(index)})`);
  const { rows } = await db.execute<{ total: number }>(
    sql`with ${sql.join(deletions, sql`, `)} select (${sql.join(counts, sql` + `)})::int as total`,
  );
  return rows[0]?.total ?? 0;
}

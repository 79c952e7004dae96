import { getTableColumns, is, type Name, sql } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import type { Database } from "./client.ts";
import * as ownSchema from "./schema.ts";

/** The tables with a `guild_id`, among the framework's own and those that these `schema.ts` modules export. */
export function findServerTables(schemas: readonly object[]): PgTable[] {
  return [ownSchema, ...schemas]
    .flatMap((schema): unknown[] => Object.values(schema))
    .filter((exported) => is(exported, PgTable))
    .filter((table) => Object.values(getTableColumns(table)).some(({ name }) => name === "guild_id"));
}

/** Every server that has a row in any of these tables. */
export async function selectServerIds(db: Database, tables: readonly PgTable[]): Promise<string[]> {
  const selects = tables.map((table) => sql`select distinct guild_id from ${table}`);
  const { rows } = await db.execute<{ guild_id: string }>(sql.join(selects, sql` union `));
  return rows.map((row) => row.guild_id);
}

/** Returns the number of rows deleted. As a single statement it is atomic, and foreign keys impose no order on it. */
export async function deleteServerRows(db: Database, tables: readonly PgTable[], guildId: string): Promise<number> {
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

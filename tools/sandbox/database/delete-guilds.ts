import type { Database } from "./index.ts";

/** Deletes every row of these servers. It takes one statement, so that the order of foreign keys does not matter. */
export async function deleteGuildRows({ sql }: Pick<Database, "sql">, guildIds: string[]): Promise<void> {
  if (guildIds.length === 0) return;
  const tables = await sql<{ name: string }>(
    "select table_name as name from information_schema.columns where table_schema = 'public' and column_name = 'guild_id'",
  );
  const deletions = tables.map(({ name }, index) => `d${index} as (delete from "${name}" where guild_id = any($1))`);
  await sql(`with ${deletions.join(", ")} select`, [guildIds]);
}

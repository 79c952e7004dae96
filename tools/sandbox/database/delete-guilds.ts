import type { Database } from "./index.ts";

/** Deletes every row of these servers. It takes one statement, so that the order of foreign keys does not matter. */
export async function deleteGuildRows({ sql }: Pick<Database, "sql">, guildIds: string[]): Promise<void> {
  if (guildIds.length === 0) return;
  const tables = await sql<{ name: string }>(
    `select attrelid::regclass::text as name from pg_attribute join pg_class on pg_class.oid = attrelid
     where attname = 'guild_id' and relkind = 'r'`,
  );
  const deletions = tables.map(
    ({ name }, index) => `d${index} as (delete from ${name} where guild_id::text = any($1))`,
  );
  await sql(`with ${deletions.join(", ")} select`, [guildIds]);
}

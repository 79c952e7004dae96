import { and, eq, ne, type SQL, sql } from "drizzle-orm";
import type { GuildContext } from "../../framework/context.ts";
import { readAsOwner } from "../../platform/database/installation.ts";
import { counters } from "../../platform/database/schema.ts";

export type CounterRow = { name: string; key: string; total: number };

type Scope = Pick<GuildContext, "db" | "guildId" | "config">;

/** About 3 MB. Neon limits a response to 64 MB, and an object has 128 MB of memory in which to parse it. */
const rowsPerPage = 50_000;

/** Yields one counter at a time, so that a large server's counters are never all in memory. */
export async function* fetchCounters(scope: Scope): AsyncIterable<[name: string, totals: Map<string, number>]> {
  let last: CounterRow | undefined;
  let totals = new Map<string, number>();
  for (let isFull = true; isFull; ) {
    const page = await fetchPage(scope, last);
    for (const row of page) {
      if (last && last.name !== row.name) {
        yield [last.name, totals];
        totals = new Map();
      }
      totals.set(row.key, row.total);
      last = row;
    }
    isFull = page.length === rowsPerPage;
  }
  if (last) yield [last.name, totals];
}

function fetchPage({ db, guildId, config }: Scope, after: CounterRow | undefined): Promise<CounterRow[]> {
  const { name, key, total } = counters;
  const query = db
    .select({ name, key, total })
    .from(counters)
    .where(and(eq(counters.guildId, guildId), ne(total, 0), after && sql`(name, key) > (${after.name}, ${after.key})`))
    .orderBy(name, key)
    .limit(rowsPerPage);
  return readAsOwner(db, config.DISCORD_APPLICATION_ID, query);
}

/** Writes totals, not increments, so that writing twice changes nothing. */
export async function writeCounters({ db, guildId }: Scope, rows: readonly CounterRow[]): Promise<void> {
  const [kept, emptied] = [rows.filter(({ total }) => total !== 0), rows.filter(({ total }) => total === 0)];
  await db.batch([
    db
      .insert(counters)
      .select(sql`select ${guildId}, name, key, total from ${toRecordSet(kept)}`)
      .onConflictDoUpdate({
        target: [counters.guildId, counters.name, counters.key],
        set: { total: sql`excluded.total` },
      }),
    db
      .delete(counters)
      .where(and(eq(counters.guildId, guildId), sql`(name, key) in (select name, key from ${toRecordSet(emptied)})`)),
  ]);
}

/** Passes the rows as one JSON parameter, because a statement can have only 65,535 parameters. */
function toRecordSet(rows: readonly CounterRow[]): SQL {
  return sql`json_to_recordset(${JSON.stringify(rows)}) as changed (name text, key text, total bigint)`;
}

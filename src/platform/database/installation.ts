import { sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { Config } from "../config.ts";
import type { Database } from "./client.ts";
import { ForeignDatabaseError } from "./foreign-database-error.ts";
import { installation } from "./schema.ts";

/**
 * Runs a read, and in the same round trip claims an unused database for this application or refuses another's.
 * Two bots on one database would lift each other's bans.
 */
export async function readAsOwner<Query extends BatchItem<"pg">>(
  db: Database,
  applicationId: string,
  query: Query,
): Promise<Query["_"]["result"]> {
  const [, [owner], result] = await db.batch([
    db.insert(installation).values({ applicationId }).onConflictDoNothing(),
    db.select().from(installation),
    query,
  ]);
  if (owner && owner.applicationId !== applicationId) throw new ForeignDatabaseError(owner.applicationId);
  return result;
}

export async function claimDatabase(db: Database, applicationId: string): Promise<void> {
  await readAsOwner(db, applicationId, db.execute(sql`select 1`));
}

/** Identifies the database and application. An object ignores anything that it cached under a different identity. */
export function getDatabaseIdentity({ DATABASE_URL, DISCORD_APPLICATION_ID }: Config): string {
  const { host, pathname } = new URL(DATABASE_URL);
  return `${DISCORD_APPLICATION_ID}@${host}${pathname}`;
}

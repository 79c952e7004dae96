import { eq } from "drizzle-orm";
import type * as z from "zod";
import { isAllowedGuild } from "../../platform/config.ts";
import { persistedValues } from "../../platform/database/schema.ts";
import type { PlanContext } from "../context.ts";
import { parseStored } from "../storage/json.ts";

/**
 * For a job's `plan`: the entries of the `persistedMap` with this name in all servers, as far as they have reached
 * Postgres. Entries that the schema rejects are left out. It reads them all, so use it only for a small map.
 */
export async function listPersistedEntries<T>(
  { db, config }: PlanContext,
  name: string,
  schema: z.ZodType<T>,
): Promise<{ guildId: string; key: string; value: T }[]> {
  const rows = await db.select().from(persistedValues).where(eq(persistedValues.name, name));
  return rows.flatMap(({ guildId, key, value: json }) => {
    const value = parseStored(json, { schema });
    return value !== undefined && isAllowedGuild(config, guildId) ? [{ guildId, key, value }] : [];
  });
}

import { and, eq, inArray, sql } from "drizzle-orm";
import { cachedQuery, type GuildContext } from "edgewise";
import type { Database } from "edgewise/storage";
import { ruleSchema, type SavedRule } from "./format.ts";
import { ruleRows } from "./schema.ts";

export const featureId = "rules";

/**
 * It is the same array until a rule changes. It is preloaded with the settings, so that the first chat message does not
 * wake Postgres. Every feature's events wait for the rules, so during an outage the last known ones are used.
 */
export const cachedRules = cachedQuery(
  "rules",
  async ({ db, guildId, log }): Promise<readonly SavedRule[]> => {
    const rows = await db.select().from(ruleRows).where(eq(ruleRows.guildId, guildId));
    const readable = rows.flatMap(({ id, revision, authorId, definition }) => {
      const rule = ruleSchema.safeParse(definition).data;
      if (!rule) log.warn("Skipping a saved rule that could not be parsed", { ruleId: id });
      return rule ? [{ id, revision, authorId, rule }] : [];
    });
    return sortByName(readable);
  },
  { preload: true, staleIfError: true },
);

/** Returns the server's rules, sorted by name. */
export async function loadRules(ctx: GuildContext): Promise<readonly SavedRule[]> {
  return cachedRules.peek(ctx) ?? cachedRules.get(ctx);
}

/** Deletes the rules with these IDs and inserts the new ones, in one transaction. */
export async function replaceRows({ db, guildId }: GuildContext, ids: string[], put: SavedRule[]): Promise<void> {
  const removal = db.delete(ruleRows).where(and(eq(ruleRows.guildId, guildId), inArray(ruleRows.id, ids)));
  const rows = put.map(({ rule, ...row }) => ({ ...row, guildId, definition: rule }));
  if (rows.length > 0) await db.batch([removal, db.insert(ruleRows).values(rows)]);
  else if (ids.length > 0) await removal;
}

export async function findGuildsWithCommands(db: Database): Promise<string[]> {
  const isCommand = sql`${ruleRows.definition} -> 'trigger' ->> 'type' = 'command'`;
  const rows = await db.selectDistinct({ guildId: ruleRows.guildId }).from(ruleRows).where(isCommand);
  return rows.map(({ guildId }) => guildId);
}

export function sortByName(rules: readonly SavedRule[]): SavedRule[] {
  return rules.toSorted((a, b) => a.rule.name.localeCompare(b.rule.name));
}

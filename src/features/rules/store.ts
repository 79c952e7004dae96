import { and, eq, inArray, sql } from "drizzle-orm";
import { cachedQuery, type Database, type GuildContext } from "../../framework/index.ts";
import { ruleSchema, type SavedRule } from "./format.ts";
import { ruleRows } from "./schema.ts";

export const featureId = "rules";

/** Preloaded with the settings, so that the first chat message does not wake Postgres. */
const cachedRules = cachedQuery("rules", fetchRules, { preload: true });

async function fetchRules({
  db,
  guildId,
  log,
}: Pick<GuildContext, "db" | "guildId" | "log">): Promise<readonly SavedRule[]> {
  const rows = await db.select().from(ruleRows).where(eq(ruleRows.guildId, guildId));
  const readable = rows.flatMap(({ id, revision, authorId, definition }) => {
    const rule = ruleSchema.safeParse(definition).data;
    if (!rule) log.warn("A stored rule is unreadable, and is left out", { ruleId: id });
    return rule ? [{ id, revision, authorId, rule }] : [];
  });
  return sortByName(readable);
}

/** Returns the server's rules, sorted by name. */
export async function loadRules(ctx: GuildContext): Promise<readonly SavedRule[]> {
  return peekRules(ctx) ?? cachedRules.get(ctx);
}

/** Returns the rules if they are cached. It returns the same array until a rule changes. */
export function peekRules(ctx: GuildContext): readonly SavedRule[] | undefined {
  return cachedRules.peek(ctx);
}

export interface Changes {
  readonly put?: readonly SavedRule[];
  readonly remove?: readonly string[];
}

export function withChanges(rules: readonly SavedRule[], { put = [], remove = [] }: Changes): SavedRule[] {
  const gone = new Set([...remove, ...put.map(({ id }) => id)]);
  return sortByName([...rules.filter(({ id }) => !gone.has(id)), ...put]);
}

/** Applies the changes atomically. `decide` receives the current rules under a lock, and may throw to cancel. */
export async function changeRules(
  ctx: GuildContext,
  decide: (current: readonly SavedRule[]) => Changes,
): Promise<void> {
  const { db, guildId } = ctx;
  await cachedRules.change(ctx, async (current) => {
    const { put = [], remove = [] } = decide(current);
    const removal = db.delete(ruleRows).where(and(eq(ruleRows.guildId, guildId), inArray(ruleRows.id, [...remove])));
    if (put.length > 0) await db.batch([removal, upsert(db, guildId, put)]);
    else if (remove.length > 0) await removal;
    return withChanges(current, { put, remove });
  });
}

function upsert(db: Database, guildId: string, put: readonly SavedRule[]): Parameters<Database["batch"]>[0][0] {
  return db
    .insert(ruleRows)
    .values(put.map(({ rule, ...row }) => ({ ...row, guildId, definition: rule })))
    .onConflictDoUpdate({
      target: [ruleRows.guildId, ruleRows.id],
      set: {
        revision: sql`excluded.revision`,
        authorId: sql`excluded.author_id`,
        definition: sql`excluded.definition`,
        updatedAt: sql`now()`,
      },
    });
}

export async function findGuildsWithCommands(db: Database): Promise<string[]> {
  const isCommand = sql`${ruleRows.definition} -> 'trigger' ->> 'type' = 'command'`;
  const rows = await db.selectDistinct({ guildId: ruleRows.guildId }).from(ruleRows).where(isCommand);
  return rows.map(({ guildId }) => guildId);
}

function sortByName(rules: readonly SavedRule[]): SavedRule[] {
  return rules.toSorted((a, b) => a.rule.name.localeCompare(b.rule.name));
}

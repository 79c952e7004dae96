import { and, eq, inArray, sql } from "drizzle-orm";
import * as z from "zod";
import { cachedQuery, type Database, field, type GuildContext, settingsSection } from "../../framework/index.ts";
import { ruleSchema, type SavedRule } from "./format.ts";
import { ruleRows } from "./schema.ts";

export const featureId = "rules";

/** No form shows it. It comes with the settings, so that a server which never had a rule needs no query for them. */
const usage = settingsSection({
  id: "rules",
  title: "Rules",
  description: "Whether this server has ever had a rule",
  schema: z.object({ inUse: field.toggle("In use").default(false) }),
});

const none: readonly SavedRule[] = [];

const cachedRules = cachedQuery<readonly SavedRule[]>("rules", async ({ db, guildId, log }) => {
  const rows = await db.select().from(ruleRows).where(eq(ruleRows.guildId, guildId));
  const readable = rows.flatMap(({ id, revision, authorId, definition }) => {
    const rule = ruleSchema.safeParse(definition).data;
    if (!rule) log.warn("A stored rule is unreadable, and is left out", { ruleId: id });
    return rule ? [{ id, revision, authorId, rule }] : [];
  });
  return sortByName(readable);
});

/** Returns the server's rules, sorted by name. */
export async function loadRules(ctx: GuildContext): Promise<readonly SavedRule[]> {
  return peekRules(ctx) ?? cachedRules.get(ctx);
}

/** Returns the rules if they are in memory. It returns the same array until a rule changes. */
export function peekRules(ctx: GuildContext): readonly SavedRule[] | undefined {
  return ctx.settings.get(usage).inUse ? cachedRules.peek(ctx) : none;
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
  userId: string,
  decide: (current: readonly SavedRule[]) => Changes,
): Promise<void> {
  const { db, guildId, settings } = ctx;
  if (!settings.get(usage).inUse) await settings.save(usage, { inUse: true }, userId);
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

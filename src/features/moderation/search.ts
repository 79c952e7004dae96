import { and, asc, count, desc, eq, gt, gte, ilike, inArray, ne, notExists, or, type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import { type DatabaseContext, minute, type PageRange } from "edgewise";
import { totalRows } from "edgewise/storage";
import { type Action, type Case, cases } from "./schema.ts";

export interface CaseSearch {
  /** A case number, the ID or mention of a member or moderator, or part of a name or reason. */
  readonly text?: string;
  readonly userId?: string;
  readonly action?: Action;
  /** Returns only active tempbans, ordered by expiry. Otherwise the newest case comes first. */
  readonly tempbans?: boolean;
}

export interface FoundCase extends Case {
  /** Whether it is a ban that has not expired or been ended by a later case. It may still have been lifted manually. */
  readonly isActiveBan: boolean;
}

interface CasePage {
  readonly cases: FoundCase[];
  readonly total: number;
}

/** Lists the cases of one user, or of the whole server, newest first. */
export function listCases(ctx: DatabaseContext, userId: string | undefined, range: PageRange): Promise<CasePage> {
  return searchCases(ctx, { userId }, range);
}

export function listActiveTempbans(ctx: DatabaseContext, range: PageRange): Promise<CasePage> {
  return searchCases(ctx, { tempbans: true }, range);
}

export async function searchCases(
  { db, guildId }: DatabaseContext,
  { text = "", userId, action, tempbans }: CaseSearch,
  { limit, offset }: PageRange,
): Promise<CasePage> {
  const later = alias(cases, "later");
  const isLaterCase = and(eq(later.guildId, guildId), eq(later.userId, cases.userId), gt(later.number, cases.number));
  const replacements = db
    .select({ number: later.number })
    .from(later)
    .where(and(isLaterCase, inArray(later.action, ["ban", "unban"])));
  const filter = and(
    eq(cases.guildId, guildId),
    tempbans ? eq(cases.state, "active") : ne(cases.state, "pending"),
    userId === undefined ? undefined : eq(cases.userId, userId),
    action && eq(cases.action, action),
    buildTextFilter(text.trim()),
  );
  const rows = await db
    .select({ entry: cases, isLast: notExists(replacements).mapWith(Boolean), total: totalRows })
    .from(cases)
    .where(filter)
    .orderBy(...(tempbans ? [asc(cases.expiresAt), asc(cases.number)] : [desc(cases.number)]))
    .limit(limit)
    .offset(offset);
  const found = rows.map(({ entry, isLast }) => ({
    ...entry,
    isActiveBan: entry.state === "active" || (entry.action === "ban" && !entry.expiresAt && isLast),
  }));
  return { cases: found, total: rows[0]?.total ?? 0 };
}

function buildTextFilter(text: string): SQL | undefined {
  if (text === "") return undefined;
  const id = /^(?:<@!?)?(\d{17,20})>?$/.exec(text)?.[1];
  if (id) return or(eq(cases.userId, id), eq(cases.moderatorId, id));
  if (/^#\d{1,9}$/.test(text)) return eq(cases.number, Number(text.slice(1)));
  const pattern = `%${text.replace(/^@|\0/g, "").replace(/[\\%_]/g, "\\$&")}%`;
  const numbered = /^\d{1,9}$/.test(text) ? eq(cases.number, Number(text)) : undefined;
  return or(numbered, ilike(cases.userName, pattern), ilike(cases.reason, pattern));
}

/** Counts cases in 15-minute buckets, since such a bucket never spans midnight in any time zone. */
export function countCasesOverTime(
  { db, guildId }: DatabaseContext,
  since: Date,
): Promise<{ at: number; total: number }[]> {
  const quarter = sql`floor(extract(epoch from ${cases.createdAt}) / 900)`;
  return db
    .select({ at: quarter.mapWith((index) => Number(index) * 15 * minute), total: count() })
    .from(cases)
    .where(and(eq(cases.guildId, guildId), ne(cases.state, "pending"), gte(cases.createdAt, since)))
    .groupBy(quarter);
}

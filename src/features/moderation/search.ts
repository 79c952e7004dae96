import { and, asc, count, desc, eq, gte, ilike, inArray, isNull, ne, notExists, or, type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import { type DatabaseContext, type GuildContext, minute, type PageRange, reportFailure, second } from "edgewise";
import { isTransient } from "edgewise/errors";
import { type Database, totalRows } from "edgewise/storage";
import { waitAtMost } from "edgewise/time";
import { listOpenCases, listRecentCases } from "./cases/local.ts";
import { loadCases } from "./cases/pull.ts";
import { type Action, type Case, cases } from "./schema.ts";

export interface CaseSearch {
  /** A case number, the ID or mention of a member or moderator, or part of a name or reason. */
  readonly text?: string;
  readonly userId?: string;
  readonly moderatorId?: string;
  readonly action?: Action;
  readonly includeVoided?: boolean;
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

/** A page of cases that can be shown even while Postgres is down. */
export interface CaseList {
  readonly cases: readonly Case[];
  readonly total: number;
  /** Postgres couldn't be reached, so older cases may be missing. */
  readonly isPartial?: boolean;
}

/** Long enough for Neon to wake. */
const maxSearchWait = 5 * second;

/** Lists the cases of one user, or of the whole server, newest first. */
export function listCases(
  ctx: GuildContext,
  filter: Pick<CaseSearch, "userId" | "moderatorId" | "includeVoided">,
  range: PageRange,
): Promise<CaseList> {
  return searchWithFallback(ctx, filter, range, () => listRecentCases(ctx, filter).reverse());
}

export function listActiveTempbans(ctx: GuildContext, range: PageRange): Promise<CaseList> {
  return searchWithFallback(ctx, { tempbans: true }, range, () =>
    listOpenCases(ctx)
      .filter(({ state }) => state === "active")
      .sort((a, b) => Number(a.expiresAt) - Number(b.expiresAt)),
  );
}

async function searchWithFallback(
  ctx: GuildContext,
  search: CaseSearch,
  range: PageRange,
  listLocally: () => Case[],
): Promise<CaseList> {
  const query = loadCases(ctx)
    .then(() => searchCases(ctx, search, range))
    .catch((error: unknown) => {
      if (!isTransient(error)) throw error;
      return void reportFailure(ctx, error);
    });
  const page = await waitAtMost(maxSearchWait, query);
  if (page) return page;
  const local = listLocally();
  return { cases: local.slice(range.offset, range.offset + range.limit), total: local.length, isPartial: true };
}

/** Counts the active tempbans of all servers. */
export function countTempbans(db: Database): Promise<number> {
  return db.$count(cases, eq(cases.state, "active"));
}

/** Searches the server's whole history, in Postgres. */
export async function searchCases(
  { db, guildId }: DatabaseContext,
  { text = "", userId, moderatorId, action, includeVoided, tempbans }: CaseSearch,
  { limit, offset }: PageRange,
): Promise<CasePage> {
  const later = alias(cases, "later");
  const isLaterCase = and(
    eq(later.guildId, guildId),
    eq(later.userId, cases.userId),
    sql`(${later.createdAt}, ${later.number}) > (${cases.createdAt}, ${cases.number})`,
  );
  const replacements = db
    .select({ number: later.number })
    .from(later)
    .where(and(isLaterCase, inArray(later.action, ["ban", "unban"]), eq(later.isReversed, false)));
  const filter = and(
    eq(cases.guildId, guildId),
    tempbans ? eq(cases.state, "active") : ne(cases.state, "pending"),
    userId === undefined ? undefined : eq(cases.userId, userId),
    moderatorId === undefined ? undefined : eq(cases.moderatorId, moderatorId),
    action && eq(cases.action, action),
    // A voided tempban still runs until it is lifted.
    includeVoided || tempbans ? undefined : isNull(cases.voidedAt),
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
    isActiveBan:
      entry.state === "active" || (entry.action === "ban" && !entry.expiresAt && !entry.isReversed && isLast),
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
    .where(
      and(eq(cases.guildId, guildId), ne(cases.state, "pending"), isNull(cases.voidedAt), gte(cases.createdAt, since)),
    )
    .groupBy(quarter);
}

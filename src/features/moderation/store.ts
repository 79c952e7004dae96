import { and, asc, desc, eq, gt, inArray, lt, lte, ne, notInArray, or, type SQL, sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import {
  type Database,
  type DatabaseContext,
  type GuildContext,
  type PageRange,
  type PlanContext,
  totalRows,
} from "../../framework/index.ts";
import { type Case, type CaseDraft, cases } from "./schema.ts";

export interface CasePage {
  readonly cases: Case[];
  readonly total: number;
}

const isOpen = ne(cases.state, "closed");
const byUser = (guildId: string, userId: string): SQL | undefined =>
  and(eq(cases.guildId, guildId), eq(cases.userId, userId));
const byCase = ({ guildId, number }: Case): SQL | undefined =>
  and(eq(cases.guildId, guildId), eq(cases.number, number));

/** Inserts a pending case. For a ban, the same round trip also returns the user's active tempban, if any. */
export async function openCase(
  { db, guildId, lock }: GuildContext,
  draft: CaseDraft,
): Promise<{ entry: Case; tempban: Case | undefined }> {
  const number = sql`(select coalesce(max(${cases.number}), 0) + 1 from ${cases} where ${cases.guildId} = ${guildId})`;
  const insert = db
    .insert(cases)
    .values({ ...draft, guildId, number, state: "pending" })
    .returning();
  const findTempban = db
    .select()
    .from(cases)
    .where(and(byUser(guildId, draft.userId), eq(cases.state, "active")));
  const [[entry], [tempban] = []] = await lock(
    "case-number",
    async (): Promise<[Case[], Case[]?]> => (draft.action === "ban" ? db.batch([insert, findTempban]) : [await insert]),
  );
  if (!entry) throw new Error("The insert returned no case");
  return { entry, tempban };
}

/**
 * Marks the case as performed, and deletes earlier pending attempts at the same action, except those in `performed`. A
 * ban or unban also closes all earlier ones, so that an old expiry cannot lift a new ban.
 */
export async function confirmCase({ db }: DatabaseContext, confirmed: Case, performed: number[]): Promise<void> {
  const { guildId, userId, number, action, expiresAt } = confirmed;
  const isEarlier = and(byUser(guildId, userId), lt(cases.number, number));
  const discardAttempts = db
    .delete(cases)
    .where(and(isEarlier, eq(cases.action, action), eq(cases.state, "pending"), notInArray(cases.number, performed)));
  const confirm = db
    .update(cases)
    .set({ state: action === "ban" && expiresAt ? "active" : "closed" })
    .where(and(byCase(confirmed), eq(cases.state, "pending")));
  const closeEarlier = db
    .update(cases)
    .set({ state: "closed" })
    .where(and(isEarlier, isOpen, inArray(cases.action, ["ban", "unban"])));
  if (action === "warn") await confirm;
  else if (action === "ban" || action === "unban") await db.batch([discardAttempts, closeEarlier, confirm]);
  else await db.batch([discardAttempts, confirm]);
}

/** Deletes a pending case that Discord did not perform. */
export async function discardCase(ctx: DatabaseContext, pending: Case): Promise<void> {
  await buildDiscard(ctx, pending);
}

/** Deletes a pending unban of a user who was not banned, and closes their tempban if they have one. */
export async function discardUnban(ctx: DatabaseContext, pending: Case): Promise<void> {
  await ctx.db.batch([buildDiscard(ctx, pending), buildCloseTempban(ctx, pending.userId)]);
}

export async function closeTempban(ctx: DatabaseContext, userId: string): Promise<void> {
  await buildCloseTempban(ctx, userId);
}

function buildDiscard({ db }: DatabaseContext, pending: Case): BatchItem<"pg"> {
  return db.delete(cases).where(and(byCase(pending), eq(cases.state, "pending")));
}

function buildCloseTempban({ db, guildId }: DatabaseContext, userId: string): BatchItem<"pg"> {
  return db
    .update(cases)
    .set({ state: "closed" })
    .where(and(byUser(guildId, userId), eq(cases.state, "active")));
}

export async function saveBanReason({ db }: DatabaseContext, tempban: Case, banReason: string): Promise<void> {
  await db.update(cases).set({ banReason }).where(byCase(tempban));
}

export async function markAlerted({ db }: DatabaseContext, stuck: Case): Promise<void> {
  await db.update(cases).set({ alerted: true }).where(byCase(stuck));
}

/** Oldest first. */
export function listOpenCases({ db, guildId }: DatabaseContext, userId: string): Promise<Case[]> {
  return db
    .select()
    .from(cases)
    .where(and(byUser(guildId, userId), isOpen))
    .orderBy(asc(cases.number));
}

/** Lists the users in all servers who have a case that is due for review by `until`. */
export function listUsersDue({ db, until }: PlanContext): Promise<{ guildId: string; userId: string; dueAt: Date }[]> {
  const dueAt = sql`min(case ${cases.state} when 'pending' then ${cases.createdAt} else ${cases.expiresAt} end)`;
  return db
    .select({ guildId: cases.guildId, userId: cases.userId, dueAt: dueAt.mapWith(cases.createdAt) })
    .from(cases)
    .where(and(isOpen, or(eq(cases.state, "pending"), lte(cases.expiresAt, until))))
    .groupBy(cases.guildId, cases.userId);
}

/** Lists the cases of one user, or of the whole server, newest first. */
export function listCases(ctx: DatabaseContext, userId: string | undefined, range: PageRange): Promise<CasePage> {
  const whose = userId === undefined ? eq(cases.guildId, ctx.guildId) : byUser(ctx.guildId, userId);
  return fetchCasePage(ctx, and(whose, ne(cases.state, "pending")), desc(cases.number), range);
}

/** Counts active tempbans in one server, or in all servers if `guildId` is omitted. */
export function countTempbans(db: Database, guildId?: string): Promise<number> {
  return db.$count(
    cases,
    and(eq(cases.state, "active"), guildId === undefined ? undefined : eq(cases.guildId, guildId)),
  );
}

/** Ordered by user ID as text, for paging with `after`. */
export async function listTempbannedUsers(
  { db, guildId }: DatabaseContext,
  after: string,
  limit: number,
): Promise<string[]> {
  const rows = await db
    .select({ userId: cases.userId })
    .from(cases)
    .where(and(eq(cases.guildId, guildId), eq(cases.state, "active"), gt(cases.userId, after)))
    .orderBy(asc(cases.userId))
    .limit(limit);
  return rows.map(({ userId }) => userId);
}

/** Ordered by expiry, soonest first. */
export function listActiveTempbans(ctx: DatabaseContext, range: PageRange): Promise<CasePage> {
  return fetchCasePage(
    ctx,
    and(eq(cases.guildId, ctx.guildId), eq(cases.state, "active")),
    asc(cases.expiresAt),
    range,
  );
}

async function fetchCasePage(
  { db }: DatabaseContext,
  where: SQL | undefined,
  order: SQL,
  range: PageRange,
): Promise<CasePage> {
  const rows = await db
    .select({ entry: cases, total: totalRows })
    .from(cases)
    .where(where)
    .orderBy(order, asc(cases.number))
    .limit(range.limit)
    .offset(range.offset);
  return { cases: rows.map(({ entry }) => entry), total: rows[0]?.total ?? 0 };
}

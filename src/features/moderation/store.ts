import { and, asc, eq, gt, inArray, lt, lte, ne, notInArray, or, type SQL, sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { DatabaseContext, GuildContext, PlanContext } from "edgewise";
import type { Database } from "edgewise/storage";
import { type Case, type CaseDraft, cases } from "./schema.ts";

/** A query that runs when it is awaited, or as part of a batch. */
type Statement = BatchItem<"pg"> & Promise<unknown>;

const isOpen = ne(cases.state, "closed");
const isPending = eq(cases.state, "pending");
const isActive = eq(cases.state, "active");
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
    .where(and(byUser(guildId, draft.userId), isActive));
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
    .where(and(isEarlier, eq(cases.action, action), isPending, notInArray(cases.number, performed)));
  const confirm = db
    .update(cases)
    .set({ state: action === "ban" && expiresAt ? "active" : "closed" })
    .where(and(byCase(confirmed), isPending));
  const closeEarlier = db
    .update(cases)
    .set({ state: "closed" })
    .where(and(isEarlier, isOpen, inArray(cases.action, ["ban", "unban"])));
  if (action === "warn") await confirm;
  else if (action === "ban" || action === "unban") await db.batch([discardAttempts, closeEarlier, confirm]);
  else await db.batch([discardAttempts, confirm]);
}

/** Deletes a pending case that Discord did not perform. */
export function discardCase({ db }: DatabaseContext, pending: Case): Statement {
  return db.delete(cases).where(and(byCase(pending), isPending));
}

export function closeTempban({ db, guildId }: DatabaseContext, userId: string): Statement {
  return db
    .update(cases)
    .set({ state: "closed" })
    .where(and(byUser(guildId, userId), isActive));
}

export function updateCase({ db }: DatabaseContext, entry: Case, changes: Partial<Case>): Statement {
  return db.update(cases).set(changes).where(byCase(entry));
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
    .where(and(isOpen, or(isPending, lte(cases.expiresAt, until))))
    .groupBy(cases.guildId, cases.userId);
}

/** Counts active tempbans in one server, or in all servers if `guildId` is omitted. */
export function countTempbans(db: Database, guildId?: string): Promise<number> {
  return db.$count(cases, and(isActive, guildId === undefined ? undefined : eq(cases.guildId, guildId)));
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
    .where(and(eq(cases.guildId, guildId), isActive, gt(cases.userId, after)))
    .orderBy(asc(cases.userId))
    .limit(limit);
  return rows.map(({ userId }) => userId);
}

import { and, eq, inArray, isNotNull, isNull, lte, min, type SQL } from "drizzle-orm";
import { type DatabaseContext, getSqlState, type PlanContext } from "../../framework/index.ts";
import { type Verification, verifications } from "./schema.ts";

/** Whom to ask for a new proof: one member, or all who verified by that time. */
export interface Audience {
  readonly userId?: string;
  readonly verifiedBy: number;
}

const uniqueViolation = "23505";

const byGuild = ({ guildId }: DatabaseContext): SQL => eq(verifications.guildId, guildId);
const byUser = (store: DatabaseContext, userId: string): SQL | undefined =>
  and(byGuild(store), eq(verifications.userId, userId));
const byAudience = (store: DatabaseContext, { userId, verifiedBy }: Audience): SQL | undefined =>
  and(userId ? byUser(store, userId) : byGuild(store), lte(verifications.verifiedAt, new Date(verifiedBy)));

export async function findVerification(store: DatabaseContext, userId: string): Promise<Verification | undefined> {
  return (await store.db.select().from(verifications).where(byUser(store, userId)))[0];
}

/** Replaces the member's earlier address. False if another account has this one. */
export async function claimAddress(
  { db, guildId }: DatabaseContext,
  { userId, ...claim }: Pick<Verification, "userId" | "addressHash" | "roleId">,
): Promise<boolean> {
  const set = { ...claim, verifiedAt: new Date(), renewBy: null, warnedVia: null };
  try {
    await db
      .insert(verifications)
      .values({ guildId, userId, ...set })
      .onConflictDoUpdate({ target: [verifications.guildId, verifications.userId], set });
    return true;
  } catch (error) {
    if (getSqlState(error) === uniqueViolation) return false;
    throw error;
  }
}

export async function releaseAddress(store: DatabaseContext, userId: string): Promise<void> {
  await store.db.delete(verifications).where(byUser(store, userId));
}

export function countAudience(store: DatabaseContext, audience: Audience): Promise<number> {
  return store.db.$count(verifications, byAudience(store, audience));
}

export async function setDeadline(store: DatabaseContext, audience: Audience, renewBy: Date | null): Promise<void> {
  await store.db.update(verifications).set({ renewBy, warnedVia: null }).where(byAudience(store, audience));
}

const byUnwarned = (store: DatabaseContext, renewBy: Date): SQL | undefined =>
  and(byGuild(store), eq(verifications.renewBy, renewBy), isNull(verifications.warnedVia));

/** Of these members or, without a list, of all who have that deadline and have not been warned yet. */
export async function markWarned(
  store: DatabaseContext,
  renewBy: Date,
  warnedVia: string,
  userIds?: readonly string[],
): Promise<void> {
  const whose = and(byUnwarned(store, renewBy), userIds && inArray(verifications.userId, [...userIds]));
  await store.db.update(verifications).set({ warnedVia }).where(whose);
}

/** Drops the deadline of those who have not been warned of it, and returns how many they were. */
export async function cancelUnwarnedDeadlines(store: DatabaseContext, renewBy: Date): Promise<number> {
  const update = store.db.update(verifications).set({ renewBy: null }).where(byUnwarned(store, renewBy));
  return (await update.returning({ userId: verifications.userId })).length;
}

/** Moves the deadlines that have passed without a warning. */
export async function postponeUnwarned(store: DatabaseContext, renewBy: Date): Promise<void> {
  const whose = and(byGuild(store), lte(verifications.renewBy, new Date()), isNull(verifications.warnedVia));
  await store.db.update(verifications).set({ renewBy }).where(whose);
}

export function findByDeadline(store: DatabaseContext, renewBy: Date): Promise<Verification[]> {
  return store.db
    .select()
    .from(verifications)
    .where(and(byGuild(store), eq(verifications.renewBy, renewBy)))
    .orderBy(verifications.userId);
}

export function listDeadlines(
  store: DatabaseContext,
): Promise<Pick<Verification, "userId" | "renewBy" | "warnedVia">[]> {
  const { userId, renewBy, warnedVia } = verifications;
  return store.db
    .select({ userId, renewBy, warnedVia })
    .from(verifications)
    .where(and(byGuild(store), isNotNull(renewBy)))
    .orderBy(renewBy);
}

/** Across all servers: each one's first deadline, if it is near. */
export function listServersDue({ db, until }: PlanContext): Promise<{ guildId: string; dueAt: Date | null }[]> {
  return db
    .select({ guildId: verifications.guildId, dueAt: min(verifications.renewBy) })
    .from(verifications)
    .where(lte(verifications.renewBy, until))
    .groupBy(verifications.guildId);
}

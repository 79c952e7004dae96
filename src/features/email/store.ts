import { and, eq, inArray, isNotNull, isNull, lte, min, type SQL } from "drizzle-orm";
import type { DatabaseContext, PlanContext } from "edgewise";
import { getSqlState } from "edgewise/errors";
import { type Verification, verifications } from "./schema.ts";

/** Who must verify again: everyone who last verified by `verifiedBy`, optionally limited to one member. */
export interface Audience {
  readonly userId?: string;
  readonly verifiedBy: number;
}

const uniqueViolation = "23505";

const byGuild = ({ guildId }: DatabaseContext): SQL => eq(verifications.guildId, guildId);
const byUser = (ctx: DatabaseContext, userId: string): SQL | undefined =>
  and(byGuild(ctx), eq(verifications.userId, userId));
const byAudience = (ctx: DatabaseContext, { userId, verifiedBy }: Audience): SQL | undefined =>
  and(userId ? byUser(ctx, userId) : byGuild(ctx), lte(verifications.verifiedAt, new Date(verifiedBy)));
const byDeadline = (ctx: DatabaseContext, renewBy: Date): SQL | undefined =>
  and(byGuild(ctx), eq(verifications.renewBy, renewBy));
const byUnwarned = (ctx: DatabaseContext, renewBy: Date): SQL | undefined =>
  and(byDeadline(ctx, renewBy), isNull(verifications.warnedVia));

export async function findVerification(ctx: DatabaseContext, userId: string): Promise<Verification | undefined> {
  return (await ctx.db.select().from(verifications).where(byUser(ctx, userId)))[0];
}

/** Replaces the member's previous address. Returns false if another account has already claimed this one. */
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

export async function releaseAddress(ctx: DatabaseContext, userId: string): Promise<void> {
  await ctx.db.delete(verifications).where(byUser(ctx, userId));
}

export function countAudience(ctx: DatabaseContext, audience: Audience): Promise<number> {
  return ctx.db.$count(verifications, byAudience(ctx, audience));
}

export async function setDeadline(ctx: DatabaseContext, audience: Audience, renewBy: Date | null): Promise<void> {
  await ctx.db.update(verifications).set({ renewBy, warnedVia: null }).where(byAudience(ctx, audience));
}

/** Records the warning for these members, or by default for everyone with this deadline who has not been warned. */
export async function markWarned(
  ctx: DatabaseContext,
  renewBy: Date,
  warnedVia: string,
  userIds?: readonly string[],
): Promise<void> {
  const filter = and(byUnwarned(ctx, renewBy), userIds && inArray(verifications.userId, [...userIds]));
  await ctx.db.update(verifications).set({ warnedVia }).where(filter);
}

/** Cancels the deadline for members who were not warned about it, and returns how many there were. */
export async function cancelUnwarnedDeadlines(ctx: DatabaseContext, renewBy: Date): Promise<number> {
  const update = ctx.db.update(verifications).set({ renewBy: null }).where(byUnwarned(ctx, renewBy));
  return (await update.returning({ userId: verifications.userId })).length;
}

/** Postpones the deadlines that passed before the member was warned. */
export async function postponeUnwarned(ctx: DatabaseContext, renewBy: Date): Promise<void> {
  const filter = and(byGuild(ctx), lte(verifications.renewBy, new Date()), isNull(verifications.warnedVia));
  await ctx.db.update(verifications).set({ renewBy }).where(filter);
}

export function findByDeadline(ctx: DatabaseContext, renewBy: Date): Promise<Verification[]> {
  return ctx.db.select().from(verifications).where(byDeadline(ctx, renewBy)).orderBy(verifications.userId);
}

export function listDeadlines(ctx: DatabaseContext): Promise<Pick<Verification, "userId" | "renewBy" | "warnedVia">[]> {
  const { userId, renewBy, warnedVia } = verifications;
  return ctx.db
    .select({ userId, renewBy, warnedVia })
    .from(verifications)
    .where(and(byGuild(ctx), isNotNull(renewBy)))
    .orderBy(renewBy);
}

/** Lists the servers that have a deadline by `until`, each with its earliest one. */
export function listServersDue({ db, until }: PlanContext): Promise<{ guildId: string; dueAt: Date | null }[]> {
  return db
    .select({ guildId: verifications.guildId, dueAt: min(verifications.renewBy) })
    .from(verifications)
    .where(lte(verifications.renewBy, until))
    .groupBy(verifications.guildId);
}

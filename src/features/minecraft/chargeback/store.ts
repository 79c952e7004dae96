import { and, eq, inArray, isNull, max, type SQL } from "drizzle-orm";
import { cachedQuery, type DatabaseContext, type GuildContext, type PlanContext } from "edgewise";
import { type Chargeback, type ChargebackReport, chargebacks } from "../schema.ts";
import { formerRestrictions } from "../upgrade.ts";

const restrictingOutcomes = ["applied", "absent"] as const;
const isActiveRow = and(inArray(chargebacks.restriction, restrictingOutcomes), isNull(chargebacks.liftedAt));
const byId = (guildId: string, id: string): SQL | undefined =>
  and(eq(chargebacks.guildId, guildId), eq(chargebacks.id, id));
const byActive = (guildId: string, userId?: string): SQL | undefined =>
  and(eq(chargebacks.guildId, guildId), isActiveRow, userId === undefined ? undefined : eq(chargebacks.userId, userId));

export function isActive({ restriction, liftedAt }: Chargeback): boolean {
  return restrictingOutcomes.some((kind) => kind === restriction) && liftedAt === null;
}

/** Ignores a chargeback that is already recorded. */
export async function recordChargeback({ db, guildId }: DatabaseContext, report: ChargebackReport): Promise<void> {
  await db
    .insert(chargebacks)
    .values({ ...report, guildId })
    .onConflictDoNothing();
}

export async function findChargeback({ db, guildId }: DatabaseContext, id: string): Promise<Chargeback | undefined> {
  const [found] = await db.select().from(chargebacks).where(byId(guildId, id));
  return found;
}

export async function updateChargeback(
  { db }: DatabaseContext,
  entry: Chargeback,
  changes: Partial<Chargeback>,
): Promise<Chargeback> {
  await db.update(chargebacks).set(changes).where(byId(entry.guildId, entry.id));
  return { ...entry, ...changes };
}

export function listActiveChargebacks({ db, guildId }: DatabaseContext, userId: string): Promise<Chargeback[]> {
  return db.select().from(chargebacks).where(byActive(guildId, userId));
}

interface Restriction {
  readonly userId: string;
  /** When they last got the restricted role, in epoch milliseconds, or 0 if they have not had it yet. */
  readonly since: number;
}

/** The users who have an active chargeback. Cached, because every join and every role change checks it. */
export const restrictions = cachedQuery<Restriction[]>("minecraft.restrictions", async (ctx) => {
  formerRestrictions.clear(ctx);
  const rows = await ctx.db
    .select({ userId: chargebacks.userId, since: max(chargebacks.restrictedAt) })
    .from(chargebacks)
    .where(byActive(ctx.guildId))
    .groupBy(chargebacks.userId);
  return rows.flatMap(({ userId, since }) => (userId ? { userId, since: Number(since) } : []));
});

export async function findRestriction(ctx: GuildContext, userId: string): Promise<Restriction | undefined> {
  return (await restrictions.get(ctx)).find((restriction) => restriction.userId === userId);
}

/** Updates one of the user's chargebacks, or all active ones if `id` is omitted, and keeps the cache in step. */
export function updateRestriction(
  ctx: GuildContext,
  { userId, id }: { userId: string; id?: string },
  changes: Partial<Chargeback>,
): Promise<void> {
  const { db, guildId } = ctx;
  return restrictions.change(ctx, async (all) => {
    await db
      .update(chargebacks)
      .set(changes)
      .where(id ? byId(guildId, id) : byActive(guildId, userId));
    const others = all.filter((restriction) => restriction.userId !== userId);
    return changes.liftedAt ? others : [...others, { userId, since: Number(changes.restrictedAt ?? 0) }];
  });
}

export function listUnannounced({ db }: PlanContext): Promise<{ guildId: string; id: string }[]> {
  const { guildId, id, alerted } = chargebacks;
  return db.select({ guildId, id }).from(chargebacks).where(eq(alerted, false));
}

import { and, eq, inArray, isNull, type SQL } from "drizzle-orm";
import type { DatabaseContext, PlanContext } from "../../../framework/index.ts";
import { type Chargeback, chargebacks, type Report } from "../schema.ts";

const restricting = ["applied", "absent"] as const;
const stands = and(inArray(chargebacks.restriction, restricting), isNull(chargebacks.liftedAt));
const is = (guildId: string, id: string): SQL | undefined =>
  and(eq(chargebacks.guildId, guildId), eq(chargebacks.id, id));
const standingIn = (guildId: string, userId?: string): SQL | undefined =>
  and(eq(chargebacks.guildId, guildId), stands, userId === undefined ? undefined : eq(chargebacks.userId, userId));

export function isStanding({ restriction, liftedAt }: Chargeback): boolean {
  return restricting.some((kind) => kind === restriction) && liftedAt === null;
}

/** A repeat changes nothing. */
export async function recordChargeback({ db, guildId }: DatabaseContext, report: Report): Promise<void> {
  await db
    .insert(chargebacks)
    .values({ ...report, guildId })
    .onConflictDoNothing();
}

export async function findChargeback({ db, guildId }: DatabaseContext, id: string): Promise<Chargeback | undefined> {
  const [found] = await db.select().from(chargebacks).where(is(guildId, id));
  return found;
}

export async function amend(
  { db }: DatabaseContext,
  entry: Chargeback,
  changes: Partial<Chargeback>,
): Promise<Chargeback> {
  await db.update(chargebacks).set(changes).where(is(entry.guildId, entry.id));
  return { ...entry, ...changes };
}

/** Those that still restrict this user, or anyone. */
export function standingChargebacks({ db, guildId }: DatabaseContext, userId?: string): Promise<Chargeback[]> {
  return db.select().from(chargebacks).where(standingIn(guildId, userId));
}

export async function amendStanding(
  { db, guildId }: DatabaseContext,
  userId: string,
  changes: Partial<Chargeback>,
): Promise<void> {
  await db.update(chargebacks).set(changes).where(standingIn(guildId, userId));
}

export function unannounced({ db }: PlanContext): Promise<{ guildId: string; id: string }[]> {
  const { guildId, id, alerted } = chargebacks;
  return db.select({ guildId, id }).from(chargebacks).where(eq(alerted, false));
}

export async function serversWithRestrictions({ db }: PlanContext): Promise<string[]> {
  const rows = await db.selectDistinct({ guildId: chargebacks.guildId }).from(chargebacks).where(stands);
  return rows.map(({ guildId }) => guildId);
}

import { and, eq, inArray, isNull, type SQL } from "drizzle-orm";
import type { DatabaseContext, PlanContext } from "../../../framework/index.ts";
import { type Chargeback, type ChargebackReport, chargebacks } from "../schema.ts";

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

/** Lists the chargebacks that still restrict this user, or anyone if `userId` is omitted. */
export function listActiveChargebacks({ db, guildId }: DatabaseContext, userId?: string): Promise<Chargeback[]> {
  return db.select().from(chargebacks).where(byActive(guildId, userId));
}

export async function updateActiveChargebacks(
  { db, guildId }: DatabaseContext,
  userId: string,
  changes: Partial<Chargeback>,
): Promise<void> {
  await db.update(chargebacks).set(changes).where(byActive(guildId, userId));
}

export function listUnannounced({ db }: PlanContext): Promise<{ guildId: string; id: string }[]> {
  const { guildId, id, alerted } = chargebacks;
  return db.select({ guildId, id }).from(chargebacks).where(eq(alerted, false));
}

export async function serversWithRestrictions({ db }: PlanContext): Promise<string[]> {
  const rows = await db.selectDistinct({ guildId: chargebacks.guildId }).from(chargebacks).where(isActiveRow);
  return rows.map(({ guildId }) => guildId);
}

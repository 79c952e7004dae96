import { and, desc, eq, gte, inArray, ne, or, type SQL, sql } from "drizzle-orm";
import { cachedQuery, day, type GuildContext, localMap, memoryValue, minute, second, tryOrLog } from "edgewise";
import { type CacheContext, readAsOwner } from "edgewise/storage";
import { waitAtMost } from "edgewise/time";
import { type Case, cases } from "../schema.ts";
import {
  findSuccessor,
  getCase,
  listCaseIds,
  listCasesByNumber,
  listOpenCases,
  listUnsentCases,
  recentCasePeriod,
  recentWarningPeriod,
  removeCase,
  skipNumbersUpTo,
  storeCase,
  takeNumber,
  trackChanges,
} from "./local.ts";
import { saveCase, saveUnsentCases } from "./push.ts";

// Reads cases from Postgres into the object. Each query takes the outbox along, so it sees every case sent so far.

/** Loading a case writes four rows, and Cloudflare's Free plan allows 100,000 a day. Open cases come on top. */
const maxLoadedCases = 10_000;
/** The longest that an action waits for Postgres, which it does only while the working set isn't loaded. */
export const maxDatabaseWait = 2 * second;

const isOpen = ne(cases.state, "closed");

/** The IDs of the cases whose log post shows an outdated number, or none. */
export const renumberedCases = localMap<true>("moderation.renumbered", { lifetime: 7 * day });

/** Only a marker is cached. It gets the cases loaded with the settings, and again after a restore or an import. */
const workingSet = cachedQuery("moderation.cases", fetchWorkingSet, { preload: true });
const getLoading = memoryValue((): { attempt?: Promise<void>; retryAt: number } => ({ retryAt: 0 }));

export function areCasesLoaded(ctx: GuildContext): boolean {
  return workingSet.peek(ctx) === true;
}

/** Loads the working set if necessary. Throws if Postgres can't be reached. */
export async function loadCases(ctx: GuildContext): Promise<void> {
  if (!areCasesLoaded(ctx)) await workingSet.get(ctx);
}

/** Like `loadCases`, but it gives up quickly and never throws. The object then makes do with the cases that it has. */
export async function ensureCasesLoaded(ctx: GuildContext): Promise<void> {
  const loading = getLoading(ctx);
  if (areCasesLoaded(ctx) || Date.now() < loading.retryAt) return;
  loading.attempt ??= waitAtMost(maxDatabaseWait, tryOrLog(ctx, loadCases(ctx))).then((isLoaded) => {
    loading.attempt = undefined;
    if (!isLoaded) loading.retryAt = Date.now() + minute;
  });
  await loading.attempt;
}

/** Finds a confirmed case by its number, in the object or else in Postgres. */
export async function findCase(ctx: GuildContext, number: number): Promise<Case | undefined> {
  const findLocally = (): Case | undefined => listCasesByNumber(ctx, number).find(({ state }) => state !== "pending");
  await ensureCasesLoaded(ctx);
  if (findLocally()) return findLocally();
  const hasNumber = and(eq(cases.guildId, ctx.guildId), eq(cases.number, number));
  // The user's other cases come too, because they show whether this one is still in effect.
  const user = ctx.db.select({ userId: cases.userId }).from(cases).where(hasNumber);
  await pull(ctx, or(hasNumber, inArray(cases.userId, user)));
  return findLocally();
}

/** Refreshes a user's open cases, for when cron has seen one in Postgres that the object may not know. */
export function pullOpenCases(ctx: GuildContext, userId: string): Promise<void> {
  return pull(ctx, and(eq(cases.userId, userId), isOpen));
}

async function fetchWorkingSet(ctx: CacheContext): Promise<boolean> {
  const isNewerThan = (period: number): SQL => gte(cases.createdAt, new Date(Date.now() - period));
  const isWarning = eq(cases.action, "warn");
  const recent = ctx.db
    .select({ number: cases.number })
    .from(cases)
    .where(
      and(
        eq(cases.guildId, ctx.guildId),
        or(isNewerThan(recentCasePeriod), and(isWarning, isNewerThan(recentWarningPeriod))),
      ),
    )
    .orderBy(desc(isWarning), desc(cases.number))
    .limit(maxLoadedCases);
  // An old tempban that has been closed elsewhere must be fetched too, or it would count as missing.
  const openHere = sql`${cases.id} = any(${sql.param(listOpenCases(ctx).map(({ id }) => id))}::text[])`;
  await pull(ctx, or(isOpen, openHere, inArray(cases.number, recent)), { isComplete: true });
  return true;
}

/** Merges the matching rows into the object. Cases that Postgres hasn't seen in their latest version are left alone. */
function pull(ctx: CacheContext, condition: SQL | undefined, { isComplete = false } = {}): Promise<void> {
  return trackChanges(ctx, async (changed) => {
    for (const { id } of listUnsentCases(ctx)) changed.add(id);
    const { rows, lastNumber } = await fetchRows(ctx, condition);
    const ahead = new Set(changed);
    const fetched = new Set(rows.map(({ id }) => id));
    skipNumbersUpTo(ctx, lastNumber);
    for (const row of rows) mergeRow(ctx, row, ahead.has(row.id));
    // For example, a tempban that was replaced by a permanent ban before the object could load it.
    for (const { id, state } of rows) if (state === "active") closeIfSuperseded(ctx, id);
    const missing = isComplete ? listCaseIds(ctx).filter((id) => !fetched.has(id) && !ahead.has(id)) : [];
    for (const id of missing) handleMissingCase(ctx, id);
    for (const id of [...missing, ...ahead]) if (!fetched.has(id)) assignNumberIfNeeded(ctx, id);
    saveUnsentCases(ctx);
  });
}

async function fetchRows(
  { db, guildId, config }: CacheContext,
  condition: SQL | undefined,
): Promise<{ rows: Case[]; lastNumber: number }> {
  const isInServer = eq(cases.guildId, guildId);
  const last = db
    .select({ lastNumber: sql<number>`coalesce(max(${cases.number}), 0)`.as("last_number") })
    .from(cases)
    .where(isInServer)
    .as("last");
  const query = db
    .select({ lastNumber: last.lastNumber, entry: cases })
    .from(last)
    .leftJoin(cases, and(isInServer, condition));
  const found = await readAsOwner(db, config.DISCORD_APPLICATION_ID, query);
  return { rows: found.flatMap(({ entry }) => entry ?? []), lastNumber: found[0]?.lastNumber ?? 0 };
}

/** Postgres always has the last word on a case's number. */
function mergeRow(ctx: CacheContext, row: Case, isAhead: boolean): void {
  const local = getCase(ctx, row.id);
  const isRenumbered = local !== undefined && local.number !== row.number;
  if (isRenumbered) renumberedCases.set(ctx, row.id, true);
  if (!isAhead) storeCase(ctx, row, { isUnsent: false });
  else if (isRenumbered) storeCase(ctx, { ...local, number: row.number }, { isUnsent: true });
}

function assignNumberIfNeeded(ctx: CacheContext, id: string): void {
  const entry = getCase(ctx, id);
  if (!entry || (entry.number > 0 && listCasesByNumber(ctx, entry.number).length === 1)) return;
  storeCase(ctx, { ...entry, number: takeNumber(ctx) }, { isUnsent: true });
  renumberedCases.set(ctx, id, true);
}

function closeIfSuperseded(ctx: CacheContext, id: string): void {
  const entry = getCase(ctx, id);
  if (entry?.state === "active" && findSuccessor(ctx, entry)) saveCase(ctx, { ...entry, state: "closed" });
}

/** A case that isn't in a restored backup is gone, unless it is open: the ban is real, and still has to be lifted. */
function handleMissingCase(ctx: CacheContext, id: string): void {
  const entry = getCase(ctx, id);
  if (!entry) return;
  const isOwnCopy = (other: Case): boolean =>
    other.id !== id && other.userId === entry.userId && Number(other.createdAt) === Number(entry.createdAt);
  // Restoring a backup from before cases had IDs gives them new ones.
  if (entry.state === "closed" || listCasesByNumber(ctx, entry.number).some(isOwnCopy)) removeCase(ctx, id);
  else storeCase(ctx, entry, { isUnsent: true });
}

import { day, localValue, memoryValue } from "edgewise";
import { type CacheContext, localTable } from "edgewise/storage";
import type { Action, Case } from "../schema.ts";

// The working set of cases, in the server's object: the open ones and the recent ones. It is all that an action needs.

/** How far back the object keeps cases. */
export const recentCasePeriod = 90 * day;
/** Warnings are kept for longer, because escalation counts them. */
export const recentWarningPeriod = 365 * day;

export type LocalContext = Pick<CacheContext, "storage" | "localSql">;

const table = localTable(`
  CREATE TABLE IF NOT EXISTS moderation_cases (
    id TEXT PRIMARY KEY, number INTEGER NOT NULL, user_id TEXT, created_at INTEGER NOT NULL,
    is_open INTEGER NOT NULL, is_unsent INTEGER NOT NULL, data TEXT NOT NULL
  ) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS moderation_cases_by_number ON moderation_cases (number);
  CREATE INDEX IF NOT EXISTS moderation_cases_by_user ON moderation_cases (user_id, created_at);
  CREATE INDEX IF NOT EXISTS moderation_cases_by_time ON moderation_cases (created_at);
  CREATE INDEX IF NOT EXISTS moderation_cases_open ON moderation_cases (user_id) WHERE is_open;
  CREATE INDEX IF NOT EXISTS moderation_cases_unsent ON moderation_cases (created_at) WHERE is_unsent`);

/** It is missing until Postgres has been read once. After that it doesn't go back, even if an old backup is restored. */
const nextNumber = localValue<number>("moderation.next-number");
const prunedRecently = localValue<true>("moderation.pruned", { lifetime: day });
const getChangeTrackers = memoryValue(() => new Set<Set<string>>());

export interface RecentCaseFilter {
  readonly userId?: string;
  readonly moderatorId?: string;
  readonly source?: Case["source"];
  readonly sourceKey?: string;
  readonly actions?: readonly Action[];
  readonly since?: Date;
  readonly until?: Date;
  readonly includeVoided?: boolean;
}

/** Lists the confirmed cases that the object holds, oldest first. Pass `userId` or `since`, which are indexed. */
export function listRecentCases(ctx: LocalContext, filter: RecentCaseFilter = {}): Case[] {
  const { userId, moderatorId, source, sourceKey, actions, since, until, includeVoided } = filter;
  const period = [since?.getTime() ?? 0, until?.getTime() ?? Number.MAX_SAFE_INTEGER];
  const found =
    userId === undefined
      ? select(ctx, "created_at BETWEEN ? AND ?", ...period)
      : select(ctx, "user_id = ? AND created_at BETWEEN ? AND ?", userId, ...period);
  return found.filter(
    (entry) =>
      entry.state !== "pending" &&
      (includeVoided || entry.voidedAt === null) &&
      (moderatorId === undefined || entry.moderatorId === moderatorId) &&
      (source === undefined || entry.source === source) &&
      (sourceKey === undefined || entry.sourceKey === sourceKey) &&
      (actions === undefined || actions.includes(entry.action)),
  );
}

/** Returns a case by its ID, if the object holds it. */
export function getCase(ctx: LocalContext, id: string): Case | undefined {
  return select(ctx, "id = ?", id)[0];
}

export function listCasesByNumber(ctx: LocalContext, number: number): Case[] {
  return select(ctx, "number = ?", number);
}

/** Lists the pending cases and active tempbans of one user, or of the whole server, oldest first. */
export function listOpenCases(ctx: LocalContext, userId?: string): Case[] {
  return userId === undefined ? select(ctx, "is_open") : select(ctx, "is_open AND user_id = ?", userId);
}

/** Lists the cases whose latest version is neither in Postgres nor in the outbox. */
export function listUnsentCases(ctx: LocalContext): Case[] {
  return select(ctx, "is_unsent");
}

export function isUnsent(ctx: LocalContext, id: string): boolean {
  return select(ctx, "id = ? AND is_unsent", id).length > 0;
}

export function listCaseIds(ctx: LocalContext): string[] {
  return table(ctx)<{ id: string }>("SELECT id FROM moderation_cases").map(({ id }) => id);
}

/** The first later case that replaced or lifted this ban or timeout. Cases can be recorded late, so it goes by time. */
export function findSuccessor(ctx: LocalContext, entry: Case): Case | undefined {
  if (entry.userId === null) return undefined;
  const actions: Action[] = entry.action === "ban" ? ["ban", "unban"] : ["timeout", "untimeout"];
  const candidates = listRecentCases(ctx, {
    userId: entry.userId,
    actions,
    since: entry.createdAt,
    includeVoided: true,
  });
  const isLater = (other: Case): boolean => other.createdAt > entry.createdAt || other.number > entry.number;
  return candidates.find((other) => other.id !== entry.id && !other.isReversed && isLater(other));
}

export function storeCase(ctx: LocalContext, entry: Case, options: { readonly isUnsent: boolean }): void {
  const { id, number, userId, createdAt, state } = entry;
  // Cloudflare bills for each index row that is written, so the indexed columns are left alone if possible.
  const upsert = `
    INSERT INTO moderation_cases VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)
    ON CONFLICT DO UPDATE SET is_open = ?5, is_unsent = ?6, data = ?7 WHERE is_unsent != ?6 OR data != ?7`;
  const flags = [Number(state !== "closed"), Number(options.isUnsent)];
  table(ctx)(upsert, id, number, userId, createdAt.getTime(), ...flags, serialize(entry));
  table(ctx)("UPDATE moderation_cases SET number = ?2 WHERE id = ?1 AND number != ?2", id, number);
  for (const changed of getChangeTrackers(ctx)) changed.add(id);
}

export function removeCase(ctx: LocalContext, id: string): void {
  table(ctx)("DELETE FROM moderation_cases WHERE id = ?", id);
  for (const changed of getChangeTrackers(ctx)) changed.add(id);
}

/** Passes `work` a set that collects the IDs of the cases that change while it runs. */
export async function trackChanges<T>(ctx: LocalContext, work: (changed: Set<string>) => Promise<T>): Promise<T> {
  const changed = new Set<string>();
  getChangeTrackers(ctx).add(changed);
  try {
    return await work(changed);
  } finally {
    getChangeTrackers(ctx).delete(changed);
  }
}

/** Drops the cases that are no longer recent, at most once a day. They remain in Postgres. */
export function pruneOldCases(ctx: LocalContext): void {
  if (prunedRecently.get(ctx)) return;
  prunedRecently.set(ctx, true);
  const deletion = `
    DELETE FROM moderation_cases WHERE created_at < ?1 AND NOT is_open AND NOT is_unsent
    AND (created_at < ?2 OR json_extract(data, '$.action') != 'warn')`;
  table(ctx)(deletion, Date.now() - recentCasePeriod, Date.now() - recentWarningPeriod);
}

/** Returns 0 if the last used number isn't known yet. */
export function takeNumber(ctx: LocalContext): number {
  const number = nextNumber.get(ctx);
  if (number !== undefined) nextNumber.set(ctx, number + 1);
  return number ?? 0;
}

/** Frees the number of an action that didn't happen, unless a later case has been opened since. */
export function releaseNumber(ctx: LocalContext, number: number): void {
  if (number > 0 && nextNumber.get(ctx) === number + 1) nextNumber.set(ctx, number);
}

export function skipNumbersUpTo(ctx: LocalContext, used: number): void {
  if ((nextNumber.get(ctx) ?? 0) <= used) nextNumber.set(ctx, used + 1);
}

/** The `+` keeps SQLite from scanning the whole time index just to get the order. */
function select(ctx: LocalContext, condition: string, ...values: (string | number)[]): Case[] {
  const query = `SELECT data FROM moderation_cases WHERE ${condition} ORDER BY +created_at, number`;
  return table(ctx)<{ data: string }>(query, ...values).map(({ data }) => parse(data));
}

/** The keys are sorted so that an unchanged case gives the same text, and costs no write. */
function serialize(entry: Case): string {
  return JSON.stringify(Object.fromEntries(Object.entries(entry).sort(([a], [b]) => (a < b ? -1 : 1))));
}

function parse(data: string): Case {
  const entry = JSON.parse(data);
  for (const key of ["createdAt", "expiresAt", "editedAt", "voidedAt"]) entry[key] &&= new Date(entry[key]);
  return entry;
}

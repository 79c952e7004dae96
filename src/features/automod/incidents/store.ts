import { day, type GuildContext, localMap, type Member, type SentMessage } from "edgewise";
import { localTable } from "edgewise/storage";
import type { Action, FilterId } from "../filters/index.ts";

/** How long incidents are kept, and so how long the "False positive" button works. Cases are kept separately. */
export const incidentLifetime = 30 * day;

/** What a member said. It is kept only until the log post has been sent. */
export interface Quote {
  readonly text: string;
  readonly match?: string;
  /** Missing for a name. */
  readonly channelId?: string;
}

/** One account's part in a burst. */
export interface Incident {
  /** It starts with the user's ID, so that their incidents can be found without an index. */
  readonly id: string;
  readonly userId: string;
  readonly userName?: string;
  /** The one that chose the action comes first. */
  readonly filters: readonly [FilterId, ...FilterId[]];
  readonly action: Action;
  readonly messageIds: readonly string[];
  readonly channelIds: readonly string[];
  /** How many messages Discord's own AutoMod blocked before they were posted. */
  readonly blockedCount: number;
  /** The times of the first and last hit, going by the messages and not by when they reached the bot. */
  readonly startedAt: number;
  readonly lastAt: number;
  /** It happened in watch mode, so it is only reported. */
  readonly isWatched: boolean;
  readonly isInWave: boolean;
  /** It is one of many at once, so it gets no DM and no log post of its own. */
  readonly isBulk: boolean;
  /** For a name that is to be replaced: the name, and the nickname to put back after a false positive. */
  readonly name?: { readonly shown: string; readonly nick: string | null };
  readonly quote?: Quote;
  /** `replaced` means that a harsher incident in the same burst came before this one was carried out. */
  readonly state: "pending" | "done" | "canceled" | "replaced";
  /** Why the action wasn't carried out, or couldn't be reversed. */
  readonly problem?: string;
  readonly reportId?: string;
}

/** A log post about one or more incidents. */
export interface Report {
  readonly quotes: readonly Quote[];
  readonly post?: SentMessage;
  /** The moderator who marked it as a false positive. */
  readonly dismissedBy?: Member;
}

export const reports = localMap<Report>("automod.reports", { lifetime: incidentLifetime });

// It has no indexes, since each would cost another written row for every spam message.
const table = localTable(`
  CREATE TABLE IF NOT EXISTS automod_incidents (
    id TEXT PRIMARY KEY, report_id TEXT, last_at INTEGER NOT NULL, data TEXT NOT NULL
  ) WITHOUT ROWID`);

export function createIncidentId(userId: string): string {
  return `${userId}-${crypto.randomUUID().slice(0, 8)}`;
}

export function getCaseId(incidentId: string): string {
  return `automod/${incidentId}`;
}

export function saveIncident(ctx: GuildContext, incident: Incident): void {
  const { id, reportId = null, lastAt } = incident;
  table(ctx)(
    "INSERT OR REPLACE INTO automod_incidents VALUES (?, ?, ?, ?)",
    id,
    reportId,
    lastAt,
    JSON.stringify(incident),
  );
}

/** Applies changes to the latest version, since more messages may have joined the incident meanwhile. */
export function updateIncident(ctx: GuildContext, id: string, changes: Partial<Incident>): Incident | undefined {
  const current = getIncident(ctx, id);
  const updated = current && { ...current, ...changes };
  if (updated) saveIncident(ctx, updated);
  return updated;
}

export function getIncident(ctx: GuildContext, id: string): Incident | undefined {
  return select(ctx, "WHERE id = ?", id)[0];
}

/** Oldest first. */
export function listIncidentsOfUser(ctx: GuildContext, userId: string): Incident[] {
  // A period is the character after a hyphen.
  return select(ctx, "WHERE id > ? AND id < ? ORDER BY last_at", `${userId}-`, `${userId}.`);
}

/** Oldest first. Pass `null` for those that have no report yet. */
export function listIncidentsInReport(ctx: GuildContext, reportId: string | null): Incident[] {
  return select(ctx, "WHERE report_id IS ?", reportId).sort((a, b) => a.startedAt - b.startedAt);
}

/** Newest first, including those from watch mode. */
export function listRecentIncidents(ctx: GuildContext, limit: number): Incident[] {
  return select(ctx, "WHERE last_at > ? ORDER BY last_at DESC LIMIT ?", Date.now() - incidentLifetime, limit);
}

export function pruneIncidents(ctx: GuildContext): void {
  table(ctx)("DELETE FROM automod_incidents WHERE last_at < ?", Date.now() - incidentLifetime);
}

/** The moderator who marked the incident as a false positive, if one did. */
export function findDismisser(ctx: GuildContext, { reportId }: Incident): Member | undefined {
  return reportId === undefined ? undefined : reports.get(ctx, reportId)?.dismissedBy;
}

function select(ctx: GuildContext, clauses: string, ...values: (string | number | null)[]): Incident[] {
  const rows = table(ctx)<{ data: string }>(`SELECT data FROM automod_incidents ${clauses}`, ...values);
  return rows.map(({ data }) => JSON.parse(data));
}

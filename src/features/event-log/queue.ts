import { type GuildContext, type GuildEvent, localValue, type MemberRecord } from "edgewise";
import { localTable } from "edgewise/storage";
import type { Subject } from "./members.ts";

export type AuditEntry = Omit<GuildEvent<"auditLogEntry">, "at" | "missed" | "target">;

/** Who did something, according to the audit log. */
export interface Cause {
  readonly userId: string | null;
  readonly reason?: string | null;
}

interface EventBodies {
  // Messages are looked up when they are posted, so that their text stays in the one store that expires it.
  deletions: { channelId: string; messageId: string };
  edits: { subject: Subject; channelId: string; messageId: string; editedAt: number };
  purges: { channelId: string; messageIds: string[] };
  joins: { subject: Subject };
  leaves: { subject: Subject; removal?: "kick" | "ban"; cause?: Cause };
  memberRoles: { subject: Subject; added: string[]; removed: string[]; cause?: Cause };
  nicknames: { subject: Subject; before: string | null; after: string | null; cause?: Cause };
  voice: { subject: Subject; from?: string; to?: string };
  channels: { channelId?: string; entry: AuditEntry };
  roles: { entry: AuditEntry };
  /** Not posted. It says who was behind a purge. */
  purgeCause: { channelId: string; count: number; cause: Cause };
  /** Events were lost, either on their way here or because the queue was full. */
  gap: { since: number; reason: "connection" | "overflow" };
}

export type EventKind = keyof EventBodies;

/** Something that is waiting to be logged. Its kind is its category, where it has one. It survives deploys. */
export type LogEvent<Kind extends EventKind = EventKind> = {
  [Each in Kind]: { readonly kind: Each; readonly at: number } & Readonly<EventBodies[Each]>;
}[Kind];

export interface QueuedEvent {
  readonly id: number;
  readonly queuedAt: number;
  readonly event: LogEvent;
}

export const maxQueueLength = 20_000;

/** It is set by the first event, so that a server which never logs anything gets no table. */
const isInUse = localValue<true>("event-log.queue-in-use");

const table = localTable(
  "CREATE TABLE IF NOT EXISTS event_log_queue (id INTEGER PRIMARY KEY, queued_at INTEGER NOT NULL, event TEXT NOT NULL)",
);

export function isKind<Kind extends EventKind>(
  kind: Kind,
): (event: LogEvent) => event is Extract<LogEvent, { kind: Kind }> {
  return (event): event is Extract<LogEvent, { kind: Kind }> => event.kind === kind;
}

export function pushEvent(ctx: GuildContext, event: LogEvent): void {
  if (!isInUse.get(ctx)) isInUse.set(ctx, true);
  table(ctx)("INSERT INTO event_log_queue (queued_at, event) VALUES (?, ?)", Date.now(), JSON.stringify(event));
}

/** Goes by the first and last IDs, since counting would read every row. */
export function countEvents(ctx: GuildContext): number {
  if (!isInUse.get(ctx)) return 0;
  const query = "SELECT (SELECT max(id) FROM event_log_queue) - (SELECT min(id) FROM event_log_queue) + 1 AS count";
  return table(ctx)<{ count: number | null }>(query)[0]?.count ?? 0;
}

/** The oldest events, or those after an ID. */
export function listEvents(ctx: GuildContext, limit: number, after = 0): QueuedEvent[] {
  return select(ctx, "id > ? ORDER BY id LIMIT ?", after, limit);
}

export function listEventsUpTo(ctx: GuildContext, id: number): QueuedEvent[] {
  return select(ctx, "id <= ? ORDER BY id", id);
}

export function findNewestEvent(ctx: GuildContext): QueuedEvent | undefined {
  return select(ctx, "true ORDER BY id DESC LIMIT 1")[0];
}

export function deleteEventsUpTo(ctx: GuildContext, id: number): void {
  table(ctx)("DELETE FROM event_log_queue WHERE id <= ?", id);
}

/** The events about a member that haven't been posted yet, for `/mydata`. They are rarely more than seconds old. */
export const queuedEventsRecord: MemberRecord = {
  kept: "Events that are about to be posted in the server's log can't be deleted.",
  read: (ctx, userId) =>
    select(ctx, "json_extract(event, '$.subject.id') = ?", userId).map(({ event: { kind, at } }) => ({
      kind,
      at: new Date(at),
    })),
};

function select(ctx: GuildContext, condition: string, ...values: (string | number)[]): QueuedEvent[] {
  if (!isInUse.get(ctx)) return [];
  const query = `SELECT id, queued_at AS queuedAt, event FROM event_log_queue WHERE ${condition}`;
  const rows = table(ctx)<{ id: number; queuedAt: number; event: string }>(query, ...values);
  return rows.map((row) => ({ ...row, event: JSON.parse(row.event) }));
}

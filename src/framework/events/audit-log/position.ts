import type { GuildContext } from "../../context.ts";
import { createdAt, snowflakeAt } from "../../entities.ts";
import { persistedValue } from "../../storage/persisted.ts";
import { minute } from "../../text/duration.ts";

/** How far the audit log has been handled. */
export interface AuditLogPosition {
  /** Every entry up to this ID has been handled, according to the REST API. */
  readonly after: string;
  /** The later entries that have been handled too. The gateway may have skipped others between them. */
  readonly seen: readonly string[];
}

export const positionName = "audit-log.position";

/**
 * It reaches Postgres through the outbox, in order with whatever the handlers record. A wipe therefore loses both or
 * neither, and entries whose records were lost are read again.
 */
export const auditLogPosition = persistedValue<AuditLogPosition>(positionName);

/** Entries don't always appear in the order of their IDs, so the position stays this far behind the present. */
export const settleTime = minute;

/** A position that skips everything from before this time. */
export function startPosition(time: number): AuditLogPosition {
  return { after: String(BigInt(snowflakeAt(Math.floor(time))) - 1n), seen: [] };
}

/** Marks the entries as handled, and returns those that weren't already. On first use, it starts from the oldest. */
export function claimEntries<Entry extends { readonly id: string }>(
  ctx: Pick<GuildContext, "persisted">,
  entries: readonly Entry[],
): Entry[] {
  if (entries.length === 0) return [];
  const position = auditLogPosition.get(ctx) ?? startPosition(Math.min(...entries.map(({ id }) => createdAt(id))));
  const seen = new Set(position.seen);
  const claimed = entries.filter(({ id }) => isAfter(id, position.after) && !seen.has(id) && seen.add(id));
  if (claimed.length > 0) auditLogPosition.set(ctx, { after: position.after, seen: [...seen] });
  return claimed;
}

/** Moves the position past the settled entries of a page from the REST API, once the page has been handled. */
export function advancePosition(
  ctx: Pick<GuildContext, "persisted">,
  page: readonly { id: string }[],
  readAt: number,
): void {
  const position = auditLogPosition.get(ctx);
  const after = page.findLast(({ id }) => createdAt(id) <= readAt - settleTime)?.id;
  if (!position || !after || !isAfter(after, position.after)) return;
  auditLogPosition.set(ctx, { after, seen: position.seen.filter((id) => isAfter(id, after)) });
}

function isAfter(id: string, other: string): boolean {
  return BigInt(id) > BigInt(other);
}

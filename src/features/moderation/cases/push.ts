import { and, eq, getTableColumns, sql } from "drizzle-orm";
import type { CacheContext } from "edgewise/storage";
import { type Case, cases } from "../schema.ts";
import { listUnsentCases, removeCase, storeCase } from "./local.ts";

// Sends cases to Postgres, through the outbox.

/** In a raid during a long outage, further cases wait in the object, so that other features can still use the outbox. */
const maxOutboxShare = 0.5;

const changeableColumns = [
  "state",
  "reason",
  "expiresAt",
  "banReason",
  "alerted",
  "logChannelId",
  "logMessageId",
  "notes",
  "editedAt",
  "editedBy",
  "voidedAt",
  "voidedBy",
  "voidReason",
  "isReversed",
] as const;

const takeNewValues = Object.fromEntries(
  changeableColumns.map((key) => [key, sql.raw(`excluded.${getTableColumns(cases)[key].name}`)]),
);

/** Stores a case in the object and adds it to the outbox. Returns `false` if it has to be added later. */
export function saveCase(ctx: CacheContext, entry: Case): boolean {
  const canSend = entry.number > 0 && hasRoom(ctx);
  if (canSend) writeToOutbox(ctx, entry);
  storeCase(ctx, entry, { isUnsent: !canSend });
  return canSend;
}

/** Adds the confirmed cases that had to wait to the outbox. Returns whether all of them fit. */
export function saveUnsentCases(ctx: CacheContext): boolean {
  return listUnsentCases(ctx).every((entry) => entry.state === "pending" || saveCase(ctx, entry));
}

/** Deletes a pending case, from Postgres too if it may have got there. */
export function deletePendingCase(ctx: CacheContext, { id }: Case, { wasSent }: { readonly wasSent: boolean }): void {
  if (wasSent) {
    const deletion = ctx.db.delete(cases).where(and(eq(cases.guildId, ctx.guildId), eq(cases.id, id)));
    ctx.outbox.write(deletion, { key: getOutboxKey(id) });
  }
  removeCase(ctx, id);
}

function hasRoom({ outbox }: CacheContext): boolean {
  return outbox.backlog().fullness < maxOutboxShare;
}

/** If an import has taken the number in the meantime, the case gets the next free one, and neither is overwritten. */
function writeToOutbox({ db, guildId, outbox }: CacheContext, entry: Case): void {
  const number = sql`case
    when exists (select from ${cases} where guild_id = ${guildId} and number = ${entry.number})
    then (select max(number) + 1 from ${cases} where guild_id = ${guildId}) else ${entry.number} end`;
  const upsert = db
    .insert(cases)
    .values({ ...entry, number })
    .onConflictDoUpdate({ target: [cases.guildId, cases.id], set: takeNewValues });
  outbox.write(upsert, { key: getOutboxKey(entry.id) });
}

function getOutboxKey(id: string): string {
  return `moderation.case/${id}`;
}

// Discord's audit log doesn't say which message was deleted. It has no entry when authors or bots delete one, and it
// counts a moderator's repeated deletions in one entry. So someone is named only when the counts leave no other answer.
import { AuditLogEvent, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { createdAt, type GuildContext, hour, ignoreDiscordErrors, localValue, second } from "edgewise";
import { sleep } from "edgewise/time";
import { findMessageVersions } from "../recent-messages/index.ts";
import { isKind, type LogEvent, listEvents, maxQueueLength } from "./queue.ts";

export interface Deletion {
  readonly messageId: string;
  readonly channelId: string;
  /** Unknown if the message wasn't stored. */
  readonly authorId: string | undefined;
  readonly at: number;
}

export interface DeleteEntry {
  readonly id: string;
  readonly userId: string | null;
  readonly authorId: string | null;
  readonly channelId: string | undefined;
  readonly count: number;
}

/** Each entry's count at the last check. It is null if the entry may yet count a deletion that was already logged. */
export interface DeleteCounts {
  readonly checkedAt: number;
  readonly counts: Readonly<Record<string, number | null>>;
}

/** By message ID, the user who deleted it. */
export type Deleters = Record<string, string>;

/** How far apart an entry and the deletion that created it can be. */
const tolerance = 3 * second;
/** The audit log may already count a deletion whose event is still on its way. */
const eventDelay = 500;

const lastCheck = localValue<DeleteCounts>("event-log.delete-counts", { lifetime: hour });

/** Call this when deletions may have gone unseen, since they would be blamed for the next rise in a count. */
export function forgetDeleteCounts(ctx: GuildContext): void {
  lastCheck.delete(ctx);
}

/** Finds who deleted the messages in a batch that ends at `lastId`, with one call to Discord. */
export async function findDeleters(ctx: GuildContext, events: readonly LogEvent[], lastId: number): Promise<Deleters> {
  const deletions = listDeletions(ctx, events);
  if (deletions.length === 0) return {};
  const checkedAt = Date.now();
  const entries = await fetchDeleteEntries(ctx);
  if (entries.length > 0) await sleep(eventDelay);
  const later = listDeletions(
    ctx,
    listEvents(ctx, maxQueueLength, lastId).map(({ event }) => event),
  );
  const { deleters, counts } = matchDeletions(deletions, later, entries, lastCheck.get(ctx));
  lastCheck.set(ctx, { checkedAt, counts });
  return deleters;
}

/** `later` has the deletions after this batch, which the entries may or may not count already. */
export function matchDeletions(
  deletions: readonly Deletion[],
  later: readonly Deletion[],
  entries: readonly DeleteEntry[],
  previous: DeleteCounts = { checkedAt: 0, counts: {} },
): { deleters: Deleters; counts: DeleteCounts["counts"] } {
  // A message of unknown authorship could belong to any entry in its channel.
  const vague = new Set([...deletions, ...later].filter(({ authorId }) => !authorId).map(({ channelId }) => channelId));
  const getKey = ({ channelId = "", authorId }: Deletion | DeleteEntry): string =>
    vague.has(channelId) ? channelId : `${channelId}/${authorId}`;
  const laterKeys = new Set(later.map(getKey));
  const entriesByKey = Map.groupBy(entries, getKey);
  const counts: Record<string, number | null> = Object.fromEntries(entries.map(({ id, count }) => [id, count]));
  const deleters: Deleters = {};

  for (const [key, group] of Map.groupBy(deletions, getKey)) {
    const candidates = entriesByKey.get(key) ?? [];
    const rises = candidates
      .map((entry) => ({ ...entry, rise: measureRise(entry, group, previous) }))
      .filter(({ rise }) => rise > 0);
    const isExplained = !laterKeys.has(key) && rises.reduce((sum, { rise }) => sum + rise, 0) === group.length;
    const [userId, rival] = new Set(rises.map(({ userId }) => userId));
    if (!isExplained) for (const { id } of candidates) counts[id] = null;
    else if (userId && rival === undefined) for (const { messageId } of group) deleters[messageId] = userId;
  }
  return { deleters, counts };
}

/** How many deletions the entry is known to have gained since the last check. */
function measureRise({ id, count }: DeleteEntry, group: readonly Deletion[], previous: DeleteCounts): number {
  const known = previous.counts[id];
  if (known !== undefined) return known === null ? 0 : count - known;
  const isNew = createdAt(id) > previous.checkedAt && group.some(({ at }) => Math.abs(at - createdAt(id)) <= tolerance);
  return isNew ? count : 0;
}

function listDeletions(ctx: GuildContext, events: readonly LogEvent[]): Deletion[] {
  return events
    .filter(isKind("deletions"))
    .map((event) => ({ ...event, authorId: findMessageVersions(ctx, event.messageId)[0]?.author.id }));
}

async function fetchDeleteEntries({ discord, guildId }: GuildContext): Promise<DeleteEntry[]> {
  const request = discord.guilds.getAuditLogs(guildId, { action_type: AuditLogEvent.MessageDelete, limit: 100 });
  const log = await ignoreDiscordErrors(request, Code.MissingPermissions, Code.MissingAccess);
  return (log?.audit_log_entries ?? []).map(({ id, user_id, target_id, options }) => ({
    id,
    userId: user_id,
    authorId: target_id,
    channelId: options?.channel_id,
    count: Number(options?.count ?? 1),
  }));
}

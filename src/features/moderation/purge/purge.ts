import { type APIMessage, RESTJSONErrorCodes as Code, MessageType } from "discord-api-types/v10";
import { createdAt, day, type GuildContext, ignoreDiscordErrors, minute, snowflake } from "edgewise";
import * as z from "zod";
import { matchesFilter, purgeFilter } from "./filter.ts";

/** Discord rejects a whole bulk delete if one message is over 14 days old. The extra minute allows for clock drift. */
const maxBulkAge = 14 * day - minute;
/** The most messages that Discord lists or deletes in one call. */
const pageSize = 100;
/** With ten pages, a purge of up to 100 messages fits in one invocation. */
const defaultScanLimit = 1000;
/** System messages in threads, which Discord does not allow anyone to delete. */
const undeletableTypes: readonly MessageType[] = [
  MessageType.RecipientAdd,
  MessageType.RecipientRemove,
  MessageType.ChannelNameChange,
  MessageType.ThreadStarterMessage,
];

export const purgeRequest = purgeFilter.extend({
  channelId: snowflake,
  count: z.int(),
  /** Leaves this message and later ones alone. */
  before: snowflake.optional(),
  /** Leaves this message and earlier ones alone. */
  after: snowflake.optional(),
  /** How many messages to search. */
  scanLimit: z.int().optional(),
  /** Also deletes messages that are too old for a bulk delete, one at a time. */
  includeOld: z.boolean().optional(),
  /** For Discord's audit log. */
  reason: z.string(),
});

export type PurgeRequest = z.output<typeof purgeRequest>;

export interface PurgeResult {
  readonly deleted: number;
  /** Why fewer messages were deleted than requested. */
  readonly shortfall?: "too-old" | "no-more" | "scan-limit";
}

/** A purge that is under way. It is JSON, so that a job can save it between steps. */
export interface Purge {
  readonly request: PurgeRequest;
  /** The search continues with the messages before this one. */
  cursor?: string;
  scanned: number;
  /** Messages that match and have yet to be deleted, newest first. */
  found: string[];
  deleted: number;
  pinned: number;
  shortfall?: PurgeResult["shortfall"];
}

export function beginPurge(request: PurgeRequest): Purge {
  return { request, cursor: request.before, scanned: 0, found: [], deleted: 0, pinned: 0 };
}

export function getScanLimit({ scanLimit = defaultScanLimit }: Pick<PurgeRequest, "scanLimit">): number {
  return scanLimit;
}

/** Makes one call, and returns whether the purge is finished. It is safe to repeat after a crash. */
export async function advancePurge(ctx: GuildContext, state: Purge): Promise<boolean> {
  await (isSearching(state) && state.found.length < pageSize ? searchPage(ctx, state) : deleteBatch(ctx, state));
  return !isSearching(state) && state.found.length === 0;
}

/** Deletes up to 100 of a channel's newest messages, except pinned ones, within the current invocation. */
export async function purge(ctx: GuildContext, request: PurgeRequest): Promise<PurgeResult> {
  const state = beginPurge(request);
  while (!(await advancePurge(ctx, state)));
  return { deleted: state.deleted, shortfall: state.shortfall };
}

function isSearching({ request, found, deleted, shortfall }: Purge): boolean {
  return shortfall === undefined && deleted + found.length < request.count;
}

function isTooOldForBulk(messageId: string): boolean {
  return createdAt(messageId) < Date.now() - maxBulkAge;
}

async function searchPage({ discord }: GuildContext, state: Purge): Promise<void> {
  const page = await discord.channels.getMessages(state.request.channelId, { limit: pageSize, before: state.cursor });
  for (const message of page) {
    visitMessage(state, message);
    if (!isSearching(state)) return;
  }
  if (page.length < pageSize) state.shortfall = "no-more";
  else if (state.scanned >= getScanLimit(state.request)) state.shortfall = "scan-limit";
}

function visitMessage(state: Purge, message: APIMessage): void {
  const { after = "0", includeOld } = state.request;
  if (BigInt(message.id) <= BigInt(after)) {
    state.shortfall = "no-more";
  } else if (!includeOld && isTooOldForBulk(message.id)) {
    state.shortfall = "too-old";
  } else {
    state.cursor = message.id;
    state.scanned++;
    if (undeletableTypes.includes(message.type) || !matchesFilter(message, state.request)) return;
    if (message.pinned) state.pinned++;
    else state.found.push(message.id);
  }
}

async function deleteBatch({ discord }: GuildContext, state: Purge): Promise<void> {
  const { channelId, reason } = state.request;
  const recent = state.found.slice(0, pageSize).filter((id) => !isTooOldForBulk(id));
  const [newest = ""] = state.found;
  if (recent.length > 1) await discord.channels.bulkDeleteMessages(channelId, recent, { reason });
  else await ignoreDiscordErrors(discord.channels.deleteMessage(channelId, newest, { reason }), Code.UnknownMessage);
  state.deleted += state.found.splice(0, Math.max(1, recent.length)).length;
}

import { RESTJSONErrorCodes as Code, MessageType } from "discord-api-types/v10";
import { createdAt, day, type GuildContext, ignoreDiscordErrors, minute } from "edgewise";

/** Discord rejects a whole bulk delete if one message is over 14 days old. The extra minute allows for clock drift. */
const maxAge = 14 * day - minute;
const pageSize = 100;
export const maxScanned = 1000;
/** System messages in threads, which Discord does not allow anyone to delete. */
const undeletableTypes: readonly MessageType[] = [
  MessageType.RecipientAdd,
  MessageType.RecipientRemove,
  MessageType.ChannelNameChange,
  MessageType.ThreadStarterMessage,
];

export interface PurgeRequest {
  readonly channelId: string;
  /** At most 100. */
  readonly count: number;
  readonly authorId?: string;
  /** Leaves this message and later ones alone. */
  readonly before?: string;
  readonly reason: string;
}

export interface PurgeResult {
  readonly deleted: number;
  /** Why fewer messages were deleted than requested. */
  readonly shortfall?: "too-old" | "no-more" | "scan-limit";
}

/** Deletes a channel's newest messages, except pinned ones. */
export async function purge(ctx: GuildContext, request: PurgeRequest): Promise<PurgeResult> {
  const { channelId, reason } = request;
  const { ids, shortfall } = await findMessages(ctx, request);
  const [first] = ids;
  if (ids.length > 1) await ctx.discord.channels.bulkDeleteMessages(channelId, ids, { reason });
  else if (first)
    await ignoreDiscordErrors(ctx.discord.channels.deleteMessage(channelId, first, { reason }), Code.UnknownMessage);
  return { deleted: ids.length, shortfall };
}

async function findMessages(
  { discord }: GuildContext,
  { channelId, count, authorId, before }: PurgeRequest,
): Promise<{ ids: string[]; shortfall?: PurgeResult["shortfall"] }> {
  const ids: string[] = [];
  for (let scanned = 0; scanned < maxScanned; scanned += pageSize) {
    const page = await discord.channels.getMessages(channelId, { limit: pageSize, before });
    for (const { id, type, author, pinned } of page) {
      if (createdAt(id) < Date.now() - maxAge) return { ids, shortfall: "too-old" };
      if (pinned || undeletableTypes.includes(type)) continue;
      if (authorId === undefined || author.id === authorId) ids.push(id);
      if (ids.length === count) return { ids };
    }
    if (page.length < pageSize) return { ids, shortfall: "no-more" };
    before = page.at(-1)?.id;
  }
  return { ids, shortfall: "scan-limit" };
}

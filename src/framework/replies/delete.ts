import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { withThreadReopened } from "../../platform/discord/threads.ts";
import type { GuildContext } from "../context.ts";
import { createdAt } from "../entities.ts";
import { memoryValue } from "../storage/memory.ts";
import { day } from "../text/duration.ts";
import type { SentMessage } from "./send.ts";

/** The most messages that Discord deletes in one call. */
export const maxBulkDelete = 100;
/** Discord rejects an entire bulk delete if any message in it is more than 14 days old. */
const maxBatchedAge = 13 * day;

interface Batch {
  readonly ids: Set<string>;
  readonly done: Promise<void>;
}

/** The batches that have not been sent yet, keyed by channel and reason. */
const getOpenBatches = memoryValue(() => new Map<string, Batch>());

/**
 * Deletes anyone's message, ignoring one that is already gone. Discord allows about five single deletes a second, so
 * messages that are passed together, or that arrive during one call, are bulk-deleted by the next.
 */
export function deleteMessage(ctx: GuildContext, { channelId, id }: SentMessage, reason: string): Promise<void> {
  // Only the first message of a forum post has the same ID as its channel.
  const needsOwnCall = id === channelId || createdAt(id) < Date.now() - maxBatchedAge;
  if (needsOwnCall) return deleteNow(ctx, channelId, [id], reason);
  const batches = getOpenBatches(ctx);
  const key = `delete/${channelId}/${reason}`;
  const open = batches.get(key);
  if (open && open.ids.size < maxBulkDelete) {
    open.ids.add(id);
    return open.done;
  }
  const ids = new Set([id]);
  const done = ctx.lock(key, () => {
    if (batches.get(key)?.ids === ids) batches.delete(key);
    return deleteNow(ctx, channelId, [...ids], reason);
  });
  batches.set(key, { ids, done });
  return done;
}

async function deleteNow({ discord }: GuildContext, channelId: string, ids: string[], reason: string): Promise<void> {
  const [first = ""] = ids;
  const remove = (): Promise<void> =>
    ids.length > 1
      ? discord.channels.bulkDeleteMessages(channelId, ids, { reason })
      : discord.channels.deleteMessage(channelId, first, { reason });
  await ignoreDiscordErrors(withThreadReopened(discord, channelId, remove), Code.UnknownMessage, Code.UnknownChannel);
}

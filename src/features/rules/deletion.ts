import { ChannelType, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { createdAt, day, type GuildContext, ignoreDiscordErrors, memoryValue, withServerLocale } from "edgewise";
import { computePermissions, findMissingPermissions } from "edgewise/members";
import { withThreadReopened } from "edgewise/messages";
import type { Authority } from "./authority.ts";
import { compileSearch, textSearch } from "./matching.ts";
import type { Run } from "./run.ts";

const maxBatchSize = 100;
/** Discord rejects an entire bulk delete if any message in it is more than 14 days old. */
const maxBatchedAge = 13 * day;

interface Batch {
  readonly ids: Set<string>;
  readonly done: Promise<void>;
}

/** The batches that have not been sent yet, keyed by channel and reason. */
const getOpenBatches = memoryValue(() => new Map<string, Batch>());

/** Returns a note for the rule's run history if it did more than delete one message. */
export async function deleteTriggeringMessage(run: Run): Promise<string | undefined> {
  const { ctx, channelId, reason } = run;
  const { messageId = "" } = run.event;
  // Only the first message of a forum post has the same ID as its channel.
  if (messageId === channelId) return deleteForumPost(run);
  if (createdAt(messageId) < Date.now() - maxBatchedAge) await deleteMessages(ctx, channelId, [messageId], reason);
  else await deleteInBatch(ctx, channelId, messageId, reason);
  return undefined;
}

/**
 * Discord allows about five single deletes a second, so messages that arrive during one call are bulk-deleted by the
 * next.
 */
function deleteInBatch(ctx: GuildContext, channelId: string, messageId: string, reason: string): Promise<void> {
  const batches = getOpenBatches(ctx);
  const key = `rules/delete/${channelId}/${reason}`;
  const open = batches.get(key);
  if (open && open.ids.size < maxBatchSize) {
    open.ids.add(messageId);
    return open.done;
  }
  const ids = new Set([messageId]);
  const done = ctx.lock(key, () => {
    if (batches.get(key)?.ids === ids) batches.delete(key);
    return deleteMessages(ctx, channelId, [...ids], reason);
  });
  batches.set(key, { ids, done });
  return done;
}

async function deleteMessages(ctx: GuildContext, channelId: string, ids: string[], reason: string): Promise<void> {
  const { discord } = ctx;
  const [first = ""] = ids;
  const remove = (): Promise<void> =>
    ids.length > 1
      ? discord.channels.bulkDeleteMessages(channelId, ids, { reason })
      : discord.channels.deleteMessage(channelId, first, { reason });
  await ignoreDiscordErrors(withThreadReopened(discord, channelId, remove), Code.UnknownMessage, Code.UnknownChannel);
}

/**
 * Deleting only the first message would leave the title visible, but deleting the whole post would also delete other
 * people's replies. So the post is deleted only if nobody has replied.
 */
async function deleteForumPost(run: Run): Promise<string | undefined> {
  const { ctx, t, authority, channelId, reason } = run;
  const isUnanswered = await hasNoReplies(run);
  // Delete the message first, since that works without Manage Threads.
  await deleteMessages(ctx, channelId, [channelId], reason);
  if (!isUnanswered && !(await doesTitleMatch(run))) return undefined;

  await authority.assertPermissions(["ManageThreads"], channelId);
  if (isUnanswered) {
    await ignoreDiscordErrors(ctx.discord.channels.delete(channelId, { reason }), Code.UnknownChannel);
    return t("Delete the forum post.");
  }
  await ctx.discord.channels.edit(channelId, { name: withServerLocale(ctx).t("Title removed") }, { reason });
  return t("Delete the message and remove the post's title. Other members' replies are kept.");
}

async function hasNoReplies({ ctx, authority, channelId }: Run): Promise<boolean> {
  const limit = 50;
  const post = await ctx.discord.channels.get(channelId);
  const starterId = "owner_id" in post ? post.owner_id : undefined;
  // Without this permission Discord returns an empty list, which would look like a post with no replies.
  if (!(await authority.botHasPermissions(["ReadMessageHistory"], channelId))) return false;
  const messages = await ctx.discord.channels.getMessages(channelId, { limit });
  return messages.length < limit && messages.every(({ author }) => author.bot || author.id === starterId);
}

async function doesTitleMatch({ authority, channelId, state }: Run): Promise<boolean> {
  const search = textSearch.safeParse(state.rule.trigger).data;
  if (!search) return false;
  return (await compileSearch(search))({ text: (await authority.findChannel(channelId))?.name ?? "" });
}

export async function warnAboutForums(authority: Authority): Promise<string | undefined> {
  const { server, bot } = authority.hierarchy;
  const isOutOfReach = (await authority.listChannels()).some(
    ({ type, permission_overwrites: overwrites }) =>
      (type === ChannelType.GuildForum || type === ChannelType.GuildMedia) &&
      findMissingPermissions(computePermissions(server, bot, overwrites), ["ManageThreads"]).length > 0,
  );
  if (!isOutOfReach) return undefined;
  return authority.ctx.t(
    "Give my role {permissions}. Otherwise, a forum post's title will remain after I delete its message.",
    { permissions: { permissions: ["ManageThreads"] } },
  );
}

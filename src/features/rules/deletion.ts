import { ChannelType, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors, withServerLocale } from "edgewise";
import { computePermissions, findMissingPermissions } from "edgewise/members";
import { deleteMessage } from "edgewise/messages";
import type { Authority } from "./authority.ts";
import { compileSearch, textSearch } from "./matching.ts";
import type { Run } from "./run.ts";

/** Returns a note for the rule's run history if it did more than delete one message. */
export async function deleteTriggeringMessage(run: Run): Promise<string | undefined> {
  const { ctx, channelId, reason } = run;
  const { messageId = "" } = run.event;
  // Only the first message of a forum post has the same ID as its channel.
  if (messageId === channelId) return deleteForumPost(run);
  await deleteMessage(ctx, { channelId, id: messageId }, reason);
  return undefined;
}

/**
 * Deleting only the first message would leave the title visible, but deleting the whole post would also delete other
 * people's replies. So the post is deleted only if nobody has replied.
 */
async function deleteForumPost(run: Run): Promise<string | undefined> {
  const { ctx, t, authority, channelId, reason } = run;
  const isUnanswered = await hasNoReplies(run);
  // Delete the message first, since that works without Manage Threads.
  await deleteMessage(ctx, { channelId, id: channelId }, reason);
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

import type { AllowedMentionsTypes } from "discord-api-types/v10";
import { type AppContext, type GuildContext, UserError } from "edgewise";
import { withPostTitle } from "edgewise/messages";
import { formatPurgeSummary, purge } from "../../moderation/index.ts";
import type { ToolResult } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { requireChannel, requireChatChannel } from "./lookup.ts";
import { auditReason, channel_id, content, id, integer, limit, message_id, ping, text } from "./parameters.ts";
import { transcript } from "./transcript.ts";

export const historyParameters = {
  limit: limit(100).default(50),
  before: id("Only return messages older than this message ID").optional(),
};

export async function postMessage(
  { discord }: AppContext,
  channelId: string,
  content: string,
  parse: AllowedMentionsTypes[],
): Promise<ToolResult> {
  const { id } = await discord.channels.createMessage(channelId, {
    content,
    allowed_mentions: { parse: [...new Set(parse)] },
    // The nonce makes it safe to retry a call that got no response.
    nonce: crypto.randomUUID().slice(-25),
    enforce_nonce: true,
  });
  return { text: `Sent [msg_id=${id}]`, data: { message_id: id, channel_id: channelId } };
}

const reaction = {
  channel_id,
  message_id,
  emoji: text("A Unicode emoji, <:name:id>, <a:name:id>, or a custom emoji's ID", 64),
};

/** Converts an emoji into the form that Discord's reaction endpoints expect. */
async function resolveReactionEmoji({ discord, guildId }: GuildContext, input: string): Promise<string> {
  const emoji = input.trim();
  const custom = emoji.match(/^<?(?:a?:)?(\w+:\d+)>?$/)?.[1];
  if (custom) return custom;
  if (!/^[ -~]+$/.test(emoji)) return emoji;
  const serverEmoji = (await discord.guilds.getEmojis(guildId)).find(({ id, name }) =>
    [id, name, `:${name}:`].includes(emoji),
  );
  if (serverEmoji) return `${serverEmoji.name}:${serverEmoji.id}`;
  // An emoji from another server. Discord ignores the name and uses only the ID.
  if (/^\d{17,20}$/.test(emoji)) return `emoji:${emoji}`;
  throw new UserError("That isn't a valid emoji. Use the Unicode character itself, or an emoji from list_emojis.");
}

export const messageTools: Tool[] = [
  serverTool({
    name: "send_message",
    description: "Send a message to a channel as the bot",
    effect: "adds",
    input: { channel_id, content, ping },
    run: async (ctx, args) =>
      postMessage(ctx, (await requireChatChannel(ctx, args.channel_id)).id, args.content, args.ping),
  }),

  serverTool({
    name: "get_recent_messages",
    description: "Read a channel's latest messages, newest first",
    effect: "reads",
    input: { channel_id, ...historyParameters },
    async run(ctx, { channel_id, ...query }) {
      const channel = await requireChatChannel(ctx, channel_id);
      const messages = await ctx.discord.channels.getMessages(channel_id, query);
      return transcript.list(messages.map((message) => withPostTitle(message, channel)));
    },
  }),

  serverTool({
    name: "delete_messages",
    description: "Delete a channel's latest messages, except pinned ones and those over 14 days old",
    effect: "destroys",
    input: { channel_id, count: integer("The number of messages to delete", 1, 100) },
    async run(ctx, { channel_id, count }) {
      await requireChatChannel(ctx, channel_id);
      const result = await purge(ctx, { channelId: channel_id, count, ...auditReason });
      return { text: formatPurgeSummary(ctx, result, count), data: { ...result } };
    },
  }),

  serverTool({
    name: "add_reaction",
    description: "React to a message as the bot",
    effect: "adds",
    input: reaction,
    async run(ctx, { channel_id, message_id, emoji }) {
      await requireChannel(ctx, channel_id);
      await ctx.discord.channels.addMessageReaction(channel_id, message_id, await resolveReactionEmoji(ctx, emoji));
      return { text: `Reacted with ${emoji}`, data: { message_id, emoji } };
    },
  }),

  serverTool({
    name: "remove_reaction",
    description: "Remove the bot's own reaction from a message",
    effect: "adds",
    input: reaction,
    async run(ctx, { channel_id, message_id, emoji }) {
      await requireChannel(ctx, channel_id);
      const resolved = await resolveReactionEmoji(ctx, emoji);
      await ctx.discord.channels.deleteOwnMessageReaction(channel_id, message_id, resolved);
      return { text: `Removed the reaction ${emoji}`, data: { message_id, emoji } };
    },
  }),
];

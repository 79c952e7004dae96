import {
  type APIChannel,
  type APIGuildChannel,
  ChannelType,
  OverwriteType,
  type RESTPatchAPIChannelJSONBody,
  type RESTPostAPIGuildChannelJSONBody,
} from "discord-api-types/v10";
import type { GuildContext } from "edgewise";
import { isThread } from "edgewise/messages";
import * as z from "zod";
import { resultFormat, type ToolResult } from "../results.ts";
import { serverTool, type Tool } from "../tool.ts";
import { requireChannel, requireMember, requireRole, resolveParentId } from "./lookup.ts";
import { assertHasChanges, auditReason, bits, channel_id, flag, id, integer, text } from "./parameters.ts";

const types = {
  text: ChannelType.GuildText,
  voice: ChannelType.GuildVoice,
  category: ChannelType.GuildCategory,
  forum: ChannelType.GuildForum,
  stage: ChannelType.GuildStageVoice,
  announcement: ChannelType.GuildAnnouncement,
} as const;

export const name = text("The channel's name", 100);
export const category_id = z
  .union([z.literal(""), id("A category")])
  .optional()
  .describe("The ID of its category, from list_channels. Pass an empty string for no category");
const topic = z.string().max(1024).optional().describe("The channel's topic. Pass an empty string for no topic");
const nsfw = flag("Whether the channel is age-restricted");

type AnyChannel = APIChannel | APIGuildChannel;

const getPosition = (channel: AnyChannel): number | null => ("position" in channel ? channel.position : null);

const results = resultFormat(
  "channel",
  (channel: AnyChannel) => ({
    id: channel.id,
    name: channel.name,
    type: Object.entries(types).find(([, type]) => type === channel.type)?.[0] ?? ChannelType[channel.type],
    category_id: ("parent_id" in channel && !isThread(channel) && channel.parent_id) || null,
    position: getPosition(channel),
    topic: ("topic" in channel && channel.topic) || null,
  }),
  ({ id, name, type, category_id, position }) => [
    name,
    `ID: ${id}`,
    type,
    `position ${position}`,
    category_id && `in category ${category_id}`,
  ],
);

type InCategory<Body> = Body & { readonly category_id?: string };

export async function createChannel(
  ctx: GuildContext,
  { category_id, ...body }: InCategory<RESTPostAPIGuildChannelJSONBody>,
): Promise<ToolResult> {
  const parent_id = await resolveParentId(ctx, category_id);
  return results.one(
    await ctx.discord.guilds.createChannel(ctx.guildId, { ...body, parent_id }, auditReason),
    "Created",
  );
}

export async function editChannel(
  ctx: GuildContext,
  { id }: { readonly id: string },
  { category_id, ...changes }: InCategory<RESTPatchAPIChannelJSONBody>,
): Promise<ToolResult> {
  const body = { ...changes, parent_id: await resolveParentId(ctx, category_id) };
  assertHasChanges(body);
  return results.one(await ctx.discord.channels.edit(id, body, auditReason), "Updated");
}

export const channelTools: Tool[] = [
  serverTool({
    name: "list_channels",
    description: "List the channels and categories that the bot can see",
    effect: "reads",
    input: {},
    async run({ discord, guildId }) {
      const channels = await discord.guilds.getChannels(guildId);
      return results.list(channels.toSorted((a, b) => Number(getPosition(a)) - Number(getPosition(b))));
    },
  }),

  serverTool({
    name: "create_channel",
    description: "Create a channel or a category",
    effect: "adds",
    input: {
      name,
      channel_type: z
        .enum(["text", "voice", "category", "forum", "stage"])
        .default("text")
        .describe("The type of channel. Stage channels require a Community server"),
      category_id,
      topic,
      nsfw,
    },
    run: (ctx, { channel_type, ...settings }) => createChannel(ctx, { ...settings, type: types[channel_type] }),
  }),

  serverTool({
    name: "edit_channel",
    description: "Edit a channel. Omitted settings stay unchanged",
    effect: "destroys",
    input: {
      channel_id,
      name: name.optional(),
      topic,
      nsfw,
      slowmode_seconds: integer("Seconds that members must wait between messages, or 0 for none", 0, 21_600).optional(),
      category_id,
    },
    run: async (ctx, { channel_id, slowmode_seconds, ...changes }) =>
      editChannel(ctx, await requireChannel(ctx, channel_id), { ...changes, rate_limit_per_user: slowmode_seconds }),
  }),

  serverTool({
    name: "move_channel",
    description: "Change a channel's position, and optionally move it to another category",
    effect: "adds",
    input: { channel_id, position: integer("The new position, where 0 is the top", 0, 1000), category_id },
    run: async (ctx, { channel_id, ...changes }) => editChannel(ctx, await requireChannel(ctx, channel_id), changes),
  }),

  serverTool({
    name: "delete_channel",
    description: "Delete a channel and all its messages. This can't be undone",
    effect: "destroys",
    input: { channel_id },
    async run(ctx, { channel_id }) {
      const { id, name } = await requireChannel(ctx, channel_id);
      await ctx.discord.channels.delete(id, auditReason);
      return { text: `Deleted ${name} | ID: ${id}`, data: { channel_id } };
    },
  }),

  serverTool({
    name: "set_channel_permissions",
    description: "Replace a role's or member's permission overrides in a channel",
    effect: "destroys",
    input: {
      channel_id,
      target_type: z.enum(["role", "member"]).describe("Whether target_id is a role or a member"),
      target_id: id("The ID of the role or member. Use the server's ID for @everyone"),
      allow: bits('The permission bits to allow, such as "1024" for View Channel').default("0"),
      deny: bits('The permission bits to deny, such as "2048" for Send Messages').default("0"),
    },
    async run(ctx, args) {
      const { channel_id, target_type, target_id, allow, deny } = args;
      await requireChannel(ctx, channel_id);
      await (target_type === "role" ? requireRole : requireMember)(ctx, target_id);
      const type = target_type === "role" ? OverwriteType.Role : OverwriteType.Member;
      await ctx.discord.channels.editPermissionOverwrite(channel_id, target_id, { type, allow, deny }, auditReason);
      return { text: `Set permissions for ${target_type} ${target_id}: allow ${allow}, deny ${deny}`, data: args };
    },
  }),
];

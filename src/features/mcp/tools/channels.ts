import {
  type APIChannel,
  type APIGuildChannel,
  ChannelType,
  OverwriteType,
  type RESTPatchAPIChannelJSONBody,
  type RESTPostAPIGuildChannelJSONBody,
} from "discord-api-types/v10";
import * as z from "zod";
import { type GuildContext, isThread } from "../../../framework/index.ts";
import { formatLines, serverTool, type Tool, type ToolResult } from "../tool.ts";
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
  .describe("The category to put it in, from list_channels. Empty for none");
const topic = z.string().max(1024).optional().describe("The topic. Empty for none");
const nsfw = flag("Whether it is age-restricted");

interface ChannelData {
  readonly id: string;
  readonly name: string | null | undefined;
  readonly type: string;
  readonly category_id: string | null;
  readonly position: number | null;
  readonly topic: string | null;
}

function toChannelData(channel: APIChannel | APIGuildChannel): ChannelData {
  return {
    id: channel.id,
    name: channel.name,
    type: Object.entries(types).find(([, type]) => type === channel.type)?.[0] ?? ChannelType[channel.type],
    category_id: ("parent_id" in channel && !isThread(channel) && channel.parent_id) || null,
    position: "position" in channel ? channel.position : null,
    topic: ("topic" in channel && channel.topic) || null,
  };
}

function formatChannel({ id, name, type, category_id, position }: ChannelData): string {
  return `${name} | ID: ${id} | ${type} | position ${position}${category_id ? ` | in category ${category_id}` : ""}`;
}

function buildResult(verb: string, channel: APIChannel): ToolResult {
  return { text: `${verb} ${formatChannel(toChannelData(channel))}`, data: { channel: toChannelData(channel) } };
}

type InCategory<Body> = Body & { readonly category_id?: string };

export async function createChannel(
  ctx: GuildContext,
  { category_id, ...body }: InCategory<RESTPostAPIGuildChannelJSONBody>,
): Promise<ToolResult> {
  const parent_id = await resolveParentId(ctx, category_id);
  return buildResult(
    "Created",
    await ctx.discord.guilds.createChannel(ctx.guildId, { ...body, parent_id }, auditReason),
  );
}

export async function editChannel(
  ctx: GuildContext,
  { id }: { readonly id: string },
  { category_id, ...changes }: InCategory<RESTPatchAPIChannelJSONBody>,
): Promise<ToolResult> {
  const body = { ...changes, parent_id: await resolveParentId(ctx, category_id) };
  assertHasChanges(body);
  return buildResult("Changed", await ctx.discord.channels.edit(id, body, auditReason));
}

export const channelTools: Tool[] = [
  serverTool({
    name: "list_channels",
    description: "List the channels and categories that the bot can see",
    effect: "reads",
    input: {},
    async run({ discord, guildId }) {
      const all = await discord.guilds.getChannels(guildId);
      const channels = all.map(toChannelData).toSorted((a, b) => Number(a.position) - Number(b.position));
      return { text: formatLines(channels, formatChannel, "The bot can see no channel."), data: { channels } };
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
        .describe("What kind. A stage needs a Community server"),
      category_id,
      topic,
      nsfw,
    },
    run: (ctx, { channel_type, ...settings }) => createChannel(ctx, { ...settings, type: types[channel_type] }),
  }),

  serverTool({
    name: "edit_channel",
    description: "Change a channel. What is left out stays as it is",
    effect: "destroys",
    input: {
      channel_id,
      name: name.optional(),
      topic,
      nsfw,
      slowmode_seconds: integer("How long members wait between messages. 0 turns it off", 0, 21_600).optional(),
      category_id,
    },
    run: async (ctx, { channel_id, slowmode_seconds, ...changes }) =>
      editChannel(ctx, await requireChannel(ctx, channel_id), { ...changes, rate_limit_per_user: slowmode_seconds }),
  }),

  serverTool({
    name: "move_channel",
    description: "Move a channel in the list, and optionally into another category",
    effect: "adds",
    input: { channel_id, position: integer("Its place, from 0 at the top", 0, 1000), category_id },
    run: async (ctx, { channel_id, ...changes }) => editChannel(ctx, await requireChannel(ctx, channel_id), changes),
  }),

  serverTool({
    name: "delete_channel",
    description: "Delete a channel and all its messages. This cannot be undone",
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
    description: "Replace what one role or member is allowed and denied in a channel",
    effect: "destroys",
    input: {
      channel_id,
      target_type: z.enum(["role", "member"]).describe("What target_id names"),
      target_id: id("The role or member. The server's own id is @everyone"),
      allow: bits('The permission bits to allow, such as "1024" for View Channel').default("0"),
      deny: bits('The permission bits to deny, such as "2048" for Send Messages').default("0"),
    },
    async run(ctx, args) {
      const { channel_id, target_type, target_id, allow, deny } = args;
      await requireChannel(ctx, channel_id);
      await (target_type === "role" ? requireRole : requireMember)(ctx, target_id);
      const type = target_type === "role" ? OverwriteType.Role : OverwriteType.Member;
      await ctx.discord.channels.editPermissionOverwrite(channel_id, target_id, { type, allow, deny }, auditReason);
      return { text: `The ${target_type} ${target_id} is now allowed ${allow} and denied ${deny}`, data: args };
    },
  }),
];

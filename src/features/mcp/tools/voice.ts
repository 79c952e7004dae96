import { ChannelType } from "discord-api-types/v10";
import * as z from "zod";
import { serverTool, type Tool } from "../tool.ts";
import { category_id, createChannel, editChannel, name } from "./channels.ts";
import { requireVoiceChannel } from "./lookup.ts";
import { assertHasChanges, auditReason, channel_id, flag, integer, user_id } from "./parameters.ts";

const bitrate = integer("The bitrate in bits per second. Over 96000 requires server boosts", 8000, 384_000).optional();
const user_limit = integer("The maximum number of members, or 0 for no limit", 0, 99).optional();

export const voiceTools: Tool[] = [
  serverTool({
    name: "create_voice_channel",
    description: "Create a voice channel",
    effect: "adds",
    input: { name, category_id, bitrate, user_limit },
    run: (ctx, settings) => createChannel(ctx, { ...settings, type: ChannelType.GuildVoice }),
  }),

  serverTool({
    name: "create_stage_channel",
    description: "Create a stage channel. Requires a Community server",
    effect: "adds",
    input: { name, category_id },
    run: (ctx, settings) => createChannel(ctx, { ...settings, type: ChannelType.GuildStageVoice }),
  }),

  serverTool({
    name: "edit_voice_channel",
    description: "Edit a voice or stage channel. Omitted settings stay unchanged",
    effect: "destroys",
    input: {
      channel_id,
      name: name.optional(),
      bitrate,
      user_limit,
      category_id,
      rtc_region: z
        .string()
        .trim()
        .max(50)
        .optional()
        .describe("A voice region, such as rotterdam. Pass an empty string for automatic"),
    },
    run: async (ctx, { channel_id, rtc_region, ...changes }) =>
      editChannel(ctx, await requireVoiceChannel(ctx, channel_id), {
        ...changes,
        rtc_region: rtc_region === "" ? null : rtc_region,
      }),
  }),

  serverTool({
    name: "move_voice_member",
    description: "Move a member from their current voice channel to another one",
    effect: "adds",
    input: { user_id, channel_id },
    async run(ctx, { user_id, channel_id }) {
      const channel = await requireVoiceChannel(ctx, channel_id);
      await ctx.discord.guilds.editMember(ctx.guildId, user_id, { channel_id }, auditReason);
      return { text: `Moved ${user_id} to ${channel.name}`, data: { user_id, channel_id } };
    },
  }),

  serverTool({
    name: "disconnect_voice_member",
    description: "Disconnect a member from voice",
    effect: "destroys",
    input: { user_id },
    async run({ discord, guildId }, { user_id }) {
      await discord.guilds.editMember(guildId, user_id, { channel_id: null }, auditReason);
      return { text: `Disconnected ${user_id}`, data: { user_id } };
    },
  }),

  serverTool({
    name: "modify_voice_state",
    description: "Server mute, unmute, deafen or undeafen a member who is in a voice channel",
    effect: "destroys",
    input: { user_id, mute: flag("Whether to mute them"), deafen: flag("Whether to deafen them") },
    async run({ discord, guildId }, { user_id, mute, deafen }) {
      assertHasChanges({ mute, deafen });
      const member = await discord.guilds.editMember(guildId, user_id, { mute, deaf: deafen }, auditReason);
      return {
        text: `${user_id} | muted: ${member.mute} | deafened: ${member.deaf}`,
        data: { user_id, mute: member.mute, deafen: member.deaf },
      };
    },
  }),
];

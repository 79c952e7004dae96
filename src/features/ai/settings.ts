import * as z from "zod";
import {
  type ChannelLocation,
  chatChannelTypes,
  field,
  type GuildContext,
  isInChannels,
  settingsSection,
} from "../../framework/index.ts";

export const featureId = "ai";

export const aiSettings = settingsSection({
  id: "ai",
  title: "AI chat",
  description: "Who the bot is, where it chats, and how much it may use",
  schema: z.object({
    personality: field
      .paragraph("Personality", { hint: "Its name, tone and what it should know about this server" })
      .optional(),
    channels: field
      .channels("Allowed channels", {
        hint: "Their threads count too. Leave it empty for all channels",
        types: chatChannelTypes,
      })
      .default([]),
    dailyTokens: field
      .integer("Daily token budget", { hint: "For the whole server, until its midnight", max: 1_000_000_000 })
      .default(1_000_000),
  }),
});

export function isChatAllowed({ settings }: GuildContext, place: ChannelLocation): boolean {
  const { channels } = settings.get(aiSettings);
  return channels.length === 0 || isInChannels(place, channels);
}

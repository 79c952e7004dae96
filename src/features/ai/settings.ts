import { chatChannelTypes, field, type GuildContext, settingsSection } from "edgewise";
import { type ChannelLocation, isInChannels } from "edgewise/messages";
import * as z from "zod";

export const featureId = "ai";

export const aiSettings = settingsSection({
  id: "ai",
  title: "AI chat",
  description: "Set the AI's personality, channels and daily budget",
  schema: z.object({
    personality: field
      .paragraph("Personality", { hint: "The bot's name and tone, and what it should know about this server" })
      .optional(),
    channels: field
      .channels("Allowed channels", {
        hint: "Threads in these channels are included. Leave empty to allow all channels",
        types: chatChannelTypes,
      })
      .default([]),
    dailyTokens: field
      .integer("Daily token budget", { hint: "Shared by the whole server. Resets at midnight", max: 1_000_000_000 })
      .default(1_000_000),
  }),
});

export function isChatAllowed({ settings }: GuildContext, place: ChannelLocation): boolean {
  const { channels } = settings.get(aiSettings);
  return channels.length === 0 || isInChannels(place, channels);
}

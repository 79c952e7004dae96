import { ChannelType } from "discord-api-types/v10";
import { field, type SettingsSection, settingsSection } from "edgewise";
import * as z from "zod";

export const presetLabels = { off: "Off", relaxed: "Relaxed", standard: "Standard", strict: "Strict" } as const;

export type Preset = keyof typeof presetLabels;

export const automodSettings = settingsSection({
  id: "automod",
  title: "Automod",
  description: "Choose how strict automod is, and who is exempt",
  schema: z.object({
    preset: field.choice("Preset", presetLabels, { hint: "Sets the defaults of every filter" }).default("off"),
    watchMode: field
      .toggle("Watch mode", { hint: "Reports what automod would have done, without deleting or punishing" })
      .default(false),
    exemptStaff: field
      .toggle("Exempt staff", { hint: "The owner, and roles with moderation permissions or staff commands" })
      .default(true),
    exemptRoles: field.roles("Exempt roles", { hint: "Automod ignores members with any of these roles" }).default([]),
    exemptChannels: field
      .channels("Exempt channels", {
        hint: "A category includes its channels, and a channel includes its threads",
        types: [
          ChannelType.GuildCategory,
          ChannelType.GuildText,
          ChannelType.GuildAnnouncement,
          ChannelType.GuildForum,
          ChannelType.GuildMedia,
          ChannelType.GuildVoice,
          ChannelType.GuildStageVoice,
          ChannelType.PublicThread,
          ChannelType.PrivateThread,
          ChannelType.AnnouncementThread,
        ],
      })
      .default([]),
  }),
});

/** All of automod's sections, in the order that `/config` shows them. */
export const sections: readonly SettingsSection[] = [automodSettings];

import { ChannelType } from "discord-api-types/v10";
import { field, type SettingsSection, settingsSection } from "edgewise";
import { splitWordList } from "edgewise/text";
import * as z from "zod";
import { describeFilters } from "./filters/describe.ts";
import { splitDomainList, validateDomainList } from "./filters/domains.ts";
import { actionField, parsePercent, rateField, validateWordList } from "./filters/fields.ts";
import type { Action, FilterConfig, FilterId, SettingsReader } from "./filters/types.ts";
import { nativeSettings } from "./native/settings.ts";
import { type ActionChoice, actions, presetLabels, presets } from "./presets.ts";

export { type Preset, presetLabels } from "./presets.ts";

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

export const wordSettings = settingsSection({
  id: "automod-words",
  title: "Blocked words",
  description: "Block words and phrases, even when their spelling is disguised",
  advanced: true,
  note: noteFor("words"),
  schema: z.object({
    words: field
      .paragraph("Blocked words", {
        hint: "One per line, or separated by commas. Use * to match part of a word, as in scam* or *coin",
        validate: validateWordList,
      })
      .optional(),
    moreWords: field
      .paragraph("More blocked words", { hint: "Continue here if the first box is full", validate: validateWordList })
      .optional(),
    evenMoreWords: field
      .paragraph("Even more blocked words", {
        hint: "Continue here if the second box is full",
        validate: validateWordList,
      })
      .optional(),
    exceptions: field
      .paragraph("Allowed words", {
        hint: "Words and phrases that are fine even though they match, such as scampi for scam*",
        validate: validateWordList,
      })
      .optional(),
    action: actionField("Action", { hint: "What happens when a message contains a blocked word" }),
  }),
});

export const linkSettings = settingsSection({
  id: "automod-links",
  title: "Links and invites",
  description: "Block invites to other servers, and links to the domains you choose",
  advanced: true,
  note: noteFor("invites", "links"),
  schema: z.object({
    inviteAction: actionField("Invites to other servers", { hint: "Invites to this server are always allowed" }),
    linkAction: actionField("Blocked links", { hint: "What happens when a message contains a blocked link" }),
    blockedDomains: field
      .paragraph("Blocked domains", {
        hint: "One per line, such as example.com. Subdomains are included",
        placeholder: "example.com",
        validate: validateDomainList,
      })
      .optional(),
    allowedDomains: field
      .paragraph("Allowed domains and invites", {
        hint: "One per line, such as youtube.com or discord.gg/partner",
        placeholder: "example.com",
        validate: validateDomainList,
      })
      .optional(),
    blockOtherLinks: field
      .toggle("Block all other links", { hint: "Only allowed domains, Discord's own links and its GIFs can be posted" })
      .default(false),
  }),
});

export const spamSettings = settingsSection({
  id: "automod-spam",
  title: "Spam",
  description: "Limit how quickly members can send messages, and how often they can repeat them",
  advanced: true,
  note: noteFor("rate", "duplicates"),
  schema: z.object({
    rateAction: actionField("Sending messages too quickly", {
      hint: "What happens when a member exceeds the message limit",
    }),
    messageRate: rateField("Message limit", { hint: "The most messages that a member can send, such as 5 in 5s" }),
    duplicateAction: actionField("Duplicate messages", {
      hint: "What happens when the same text or file is posted too often",
    }),
    repeatRate: rateField("Copies from one member", {
      hint: "The most copies that a member can post across all channels, such as 3 in 1m",
    }),
    crowdRate: rateField("Accounts posting the same message", {
      hint: "The most accounts that can post it, such as 4 in 1m. Everyday chat like “gg” doesn't count",
    }),
  }),
});

export const mentionSettings = settingsSection({
  id: "automod-mentions",
  title: "Mass mentions",
  description: "Limit how many members and roles someone can mention",
  advanced: true,
  note: noteFor("mentions"),
  schema: z.object({
    action: actionField("Action", { hint: "What happens when a member exceeds either limit" }),
    mentionLimit: field
      .integer("Mentions in one message", {
        hint: "The most members and roles that a message can mention",
        placeholder: "10",
        min: 1,
        max: 50,
      })
      .optional(),
    mentionRate: rateField("Mentions across messages", {
      hint: "The most members and roles that someone can mention, such as 20 in 30s",
    }),
  }),
});

export const styleSettings = settingsSection({
  id: "automod-style",
  title: "Caps and emoji",
  description: "Limit shouting and emoji floods",
  advanced: true,
  note: noteFor("caps", "emoji"),
  schema: z.object({
    capsAction: actionField("Too many capital letters", { hint: "Short messages, code and links don't count" }),
    capsPercent: field
      .custom(z.int().min(10).max(99), {
        label: "Capital letter limit",
        hint: "The highest share of capital letters that a message can have, such as 70%",
        placeholder: "70%",
        parse: parsePercent,
        format: (percent) => `${percent}%`,
        show: (percent) => `${percent}%`,
      })
      .optional(),
    emojiAction: actionField("Too many emoji", { hint: "What happens when a message exceeds the emoji limit" }),
    emojiLimit: field
      .integer("Emoji limit", {
        hint: "The most emoji that a message can have",
        placeholder: "20",
        min: 1,
        max: 500,
      })
      .optional(),
  }),
});

export const nameSettings = settingsSection({
  id: "automod-names",
  title: "Names",
  description: "Replace names that contain a blocked word, an invite or a blocked link",
  advanced: true,
  note: noteFor("names"),
  schema: z.object({
    action: actionField("Action", { hint: "For a name, “Delete” means that I replace it with a neutral nickname" }),
    words: field
      .paragraph("Words blocked only in names", {
        hint: "Such as admin or *support*. Your blocked words apply to names too",
        validate: validateWordList,
      })
      .optional(),
  }),
});

/** All of automod's sections, in the order that `/config` shows them. */
export const sections: readonly SettingsSection[] = [
  automodSettings,
  wordSettings,
  linkSettings,
  spamSettings,
  mentionSettings,
  styleSettings,
  nameSettings,
  nativeSettings,
];

/** The section in which each filter is tuned. */
export const sectionByFilter: Readonly<Record<FilterId, SettingsSection>> = {
  words: wordSettings,
  invites: linkSettings,
  links: linkSettings,
  rate: spamSettings,
  duplicates: spamSettings,
  mentions: mentionSettings,
  caps: styleSettings,
  emoji: styleSettings,
  names: nameSettings,
};

/** Applies the admin's changes on top of the preset. Returns `undefined` while the preset is `off`. */
export function resolveFilters(settings: SettingsReader): FilterConfig | undefined {
  const { preset: name } = settings.get(automodSettings);
  if (name === "off") return undefined;
  const preset = presets[name];
  const words = settings.get(wordSettings);
  const links = settings.get(linkSettings);
  const spam = settings.get(spamSettings);
  const mentions = settings.get(mentionSettings);
  const style = settings.get(styleSettings);
  const names = settings.get(nameSettings);
  const resolve = (filter: FilterId, choice: ActionChoice | "preset"): Action | undefined =>
    actions[choice === "preset" ? preset.actions[filter] : choice];
  return {
    actions: {
      words: resolve("words", words.action),
      invites: resolve("invites", links.inviteAction),
      links: resolve("links", links.linkAction),
      rate: resolve("rate", spam.rateAction),
      duplicates: resolve("duplicates", spam.duplicateAction),
      mentions: resolve("mentions", mentions.action),
      caps: resolve("caps", style.capsAction),
      emoji: resolve("emoji", style.emojiAction),
      names: resolve("names", names.action),
    },
    words: [...new Set(splitWordList([words.words, words.moreWords, words.evenMoreWords].join(",")))],
    exceptions: splitWordList(words.exceptions ?? ""),
    nameWords: splitWordList(names.words ?? ""),
    blockedDomains: splitDomainList(links.blockedDomains ?? ""),
    allowedDomains: splitDomainList(links.allowedDomains ?? ""),
    blockOtherLinks: links.blockOtherLinks,
    messageRate: spam.messageRate ?? preset.messageRate,
    repeatRate: spam.repeatRate ?? preset.repeatRate,
    crowdRate: spam.crowdRate ?? preset.crowdRate,
    mentionLimit: mentions.mentionLimit ?? preset.mentionLimit,
    mentionRate: mentions.mentionRate ?? preset.mentionRate,
    capsPercent: style.capsPercent ?? preset.capsPercent,
    emojiLimit: style.emojiLimit ?? preset.emojiLimit,
  };
}

function noteFor(...filters: FilterId[]): SettingsSection["note"] {
  return ({ t, settings }) => describeFilters(t, resolveFilters(settings), filters);
}

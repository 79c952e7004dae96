import { ChannelType } from "discord-api-types/v10";
import { chatChannelTypes, field, type GuildContext, postingPermissions, settingsSection, UserError } from "edgewise";
import { computePermissions, findMissingPermissions, isMember } from "edgewise/members";
import { threadTypes } from "edgewise/messages";
import * as z from "zod";

type SettingsContext = Pick<GuildContext, "settings">;

export const categoryLabels = {
  deletions: "Deleted messages",
  edits: "Edited messages",
  purges: "Purges",
  joins: "Joins",
  leaves: "Leaves",
  memberRoles: "Member roles",
  nicknames: "Nicknames",
  voice: "Voice",
  channels: "Channels, threads and invites",
  roles: "Role changes",
} as const;

export type Category = keyof typeof categoryLabels;

export const categories = Object.keys(categoryLabels).filter((key): key is Category => key in categoryLabels);
export const messageCategories: readonly Category[] = ["deletions", "edits", "purges"];

export const logChannelTypes = [ChannelType.GuildText, ChannelType.GuildAnnouncement];
export const ignorableChannelTypes = [...chatChannelTypes, ChannelType.GuildCategory, ...threadTypes];

function logChannelField(
  label: string,
  hint = "Leave this empty to use the main log channel",
): z.ZodOptional<z.ZodString> {
  return field
    .channel(label, { hint, types: logChannelTypes, needs: [...postingPermissions, "AttachFiles"] })
    .optional();
}

export const eventLogSettings = settingsSection({
  id: "event-log",
  title: "Event log",
  description: "Choose what is logged, and where",
  schema: z.object({
    channel: logChannelField("Main log channel", "Nothing is logged until you choose a channel"),
    categories: field.choices("What to log", categoryLabels).default(categories),
    copyPrivateText: field
      .toggle("Show text from private channels", {
        hint: "Logs text even if some of the log's readers can't see the channel that it came from",
        async inspect(isOn, { actor, saved, fetchHierarchy }) {
          if (!isOn || saved || !isMember(actor)) return;
          const permissions = computePermissions((await fetchHierarchy()).server, actor);
          if (findMissingPermissions(permissions, ["Administrator"]).length === 0) return;
          throw new UserError("Only an administrator can turn this on, because it reveals the text of every channel.");
        },
      })
      .default(false),
  }),
});

// A section has room for five fields, so the categories' own channels take two.

export const messageChannelSettings = settingsSection({
  id: "event-log-message-channels",
  advanced: true,
  title: "Message and server logs",
  description: "Send messages and server changes to log channels of their own",
  schema: z.object({
    deletions: logChannelField(categoryLabels.deletions),
    edits: logChannelField(categoryLabels.edits),
    purges: logChannelField(categoryLabels.purges),
    channels: logChannelField(categoryLabels.channels),
    roles: logChannelField(categoryLabels.roles),
  }),
});

export const memberChannelSettings = settingsSection({
  id: "event-log-member-channels",
  advanced: true,
  title: "Member logs",
  description: "Send members' activity to log channels of its own",
  schema: z.object({
    joins: logChannelField(categoryLabels.joins),
    leaves: logChannelField(categoryLabels.leaves),
    memberRoles: logChannelField(categoryLabels.memberRoles),
    nicknames: logChannelField(categoryLabels.nicknames),
    voice: logChannelField(categoryLabels.voice),
  }),
});

export const ignoreSettings = settingsSection({
  id: "event-log-ignore",
  advanced: true,
  title: "Ignored by the event log",
  description: "Leave channels, roles, users or bots out of the log",
  schema: z.object({
    channels: field
      .channels("Channels and categories", { hint: "Their threads are ignored too", types: ignorableChannelTypes })
      .default([]),
    roles: field.roles("Roles", { hint: "Members with any of these roles are ignored" }).default([]),
    users: field.users("Users").default([]),
    bots: field.toggle("Ignore bots and webhooks").default(false),
  }),
});

/** Where a category is logged, or `undefined` if it is turned off. */
export function findLogChannel({ settings }: SettingsContext, category: Category): string | undefined {
  const { channel, categories: logged } = settings.get(eventLogSettings);
  if (channel === undefined || !logged.includes(category)) return undefined;
  return { ...settings.get(messageChannelSettings), ...settings.get(memberChannelSettings) }[category] ?? channel;
}

export function isAnyLogged({ settings }: SettingsContext, wanted: readonly Category[]): boolean {
  return settings.get(eventLogSettings).categories.some((category) => wanted.includes(category));
}

export function listLogChannels(ctx: SettingsContext): string[] {
  const { channel } = ctx.settings.get(eventLogSettings);
  const all = [channel, ...categories.map((category) => findLogChannel(ctx, category))];
  return [...new Set(all.filter((id) => id !== undefined))];
}

/** The channels whose messages are never logged. That includes the log's own, so that it can't feed on itself. */
export function listUnloggedChannels(ctx: SettingsContext): string[] {
  return [...ctx.settings.get(ignoreSettings).channels, ...listLogChannels(ctx)];
}

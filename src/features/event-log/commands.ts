import { command, group, type MemberContext, mention, option, type SettingsSection, UserError } from "edgewise";
import { parseChanges } from "edgewise/settings";
import {
  categories,
  categoryLabels,
  eventLogSettings,
  ignorableChannelTypes,
  ignoreSettings,
  logChannelTypes,
  memberChannelSettings,
  messageChannelSettings,
} from "./settings.ts";
import { buildOverview } from "./views/overview.ts";

const setup = command({
  name: "setup",
  description: "Start logging everything in a channel",
  setsUp: true,
  options: { channel: option.channel("The main log channel", logChannelTypes) },
  async run(ctx, { channel }) {
    await change(ctx, eventLogSettings, { channel: [channel.id], categories });
    return buildOverview(ctx, ctx.t("The event log is on."));
  },
});

const category = command({
  name: "category",
  description: "Turn one kind of event on or off, or send it to another channel",
  options: {
    category: option.choice("The kind of event", categoryLabels),
    channel: option.channel("Where to log it", logChannelTypes).optional(),
    enabled: option.boolean("Whether to log it").optional(),
  },
  async run(ctx, { category, channel, enabled }) {
    if (!channel && enabled === undefined) throw new UserError("Choose a channel for it, or choose whether to log it.");
    const main = ctx.settings.get(eventLogSettings);
    if (channel) {
      const section = category in memberChannelSettings.schema.shape ? memberChannelSettings : messageChannelSettings;
      await change(ctx, section, { [category]: channel.id === main.channel ? null : [channel.id] });
    }
    const isOn = enabled ?? true;
    if (isOn !== main.categories.includes(category)) {
      const logged = categories.filter((each) => (each === category ? isOn : main.categories.includes(each)));
      await ctx.settings.save(
        eventLogSettings,
        { ...ctx.settings.get(eventLogSettings), categories: logged },
        ctx.user.id,
      );
    }
    return buildOverview(ctx, ctx.t("Saved."));
  },
});

const ignoreOptions = {
  channel: option.channel("A channel, thread or category", ignorableChannelTypes).optional(),
  role: option.role("Everyone who has this role").optional(),
  user: option.user("A user or a bot").optional(),
  bots: option.boolean("All bots and webhooks").optional(),
};

interface IgnoreTargets {
  readonly channel?: { readonly id: string };
  readonly role?: { readonly id: string };
  readonly user?: { readonly id: string };
  readonly bots?: boolean;
}

const ignore = command({
  name: "ignore",
  description: "Leave a channel, a role, a user or all bots out of the log",
  options: ignoreOptions,
  async run(ctx, targets) {
    await setIgnored(ctx, targets, true);
    return buildOverview(ctx, ctx.t("Saved."));
  },
});

const unignore = command({
  name: "unignore",
  description: "Log an ignored channel, role or user again, or all bots",
  options: ignoreOptions,
  async run(ctx, targets) {
    await setIgnored(ctx, targets, false);
    return buildOverview(ctx, ctx.t("Saved."));
  },
});

const privateText = command({
  name: "private",
  description: "Choose whether the log shows text from channels that some of its readers can't see",
  options: { show: option.boolean("Whether to show that text") },
  async run(ctx, { show }) {
    await change(ctx, eventLogSettings, { copyPrivateText: show });
    return buildOverview(ctx, ctx.t("Saved."));
  },
});

const status = command({
  name: "status",
  description: "Show what is logged, where it goes and what is ignored",
  run: (ctx) => buildOverview(ctx),
});

const off = command({
  name: "off",
  description: "Stop logging events",
  async run(ctx) {
    const { t, settings } = ctx;
    await settings.save(eventLogSettings, { ...settings.get(eventLogSettings), channel: undefined }, ctx.user.id);
    return settings.isOn("recent-messages")
      ? t("The event log is off. I'm still keeping recent messages for automod replay.")
      : t("The event log is off, and I've erased the messages that I kept for it.");
  },
});

export const eventLogGroup = group({
  name: "eventlog",
  description: "Log deleted messages, joins, role changes and more",
  permissions: ["ManageGuild"],
  private: true,
  commands: [setup, category, ignore, unignore, privateText, status, off],
});

/** Saves some of a section's fields, with the same checks as its form. */
async function change(
  ctx: MemberContext,
  section: SettingsSection,
  changes: Parameters<typeof parseChanges>[3],
): Promise<void> {
  const seen = ctx.settings.get(section);
  const values = await parseChanges(ctx, section.schema, seen, changes);
  await ctx.settings.save(section, values, ctx.user.id, { seen, t: ctx.t });
}

async function setIgnored(
  ctx: MemberContext,
  { channel, role, user, bots }: IgnoreTargets,
  isIgnored: boolean,
): Promise<void> {
  if (!channel && !role && !user && bots === undefined)
    throw new UserError("Choose a channel, a role, a user or all bots.");
  if (role?.id === ctx.guildId) throw new UserError("That would ignore everyone. Choose a specific role instead.");
  const seen = ctx.settings.get(ignoreSettings);
  const edit = (ids: string[], target: { readonly id: string } | undefined, show: (id: string) => string): string[] => {
    if (!target) return ids;
    if (!isIgnored && !ids.includes(target.id))
      throw new UserError("{name} isn't on the ignore list.", { name: show(target.id) });
    return [...ids.filter((id) => id !== target.id), ...(isIgnored ? [target.id] : [])];
  };
  await change(ctx, ignoreSettings, {
    channels: edit(seen.channels, channel, mention.channel),
    roles: edit(seen.roles, role, mention.role),
    users: edit(seen.users, user, mention.user),
    bots: bots === undefined ? seen.bots : bots === isIgnored,
  });
}

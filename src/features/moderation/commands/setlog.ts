import { command, mention, option, postChannelTypes } from "edgewise";
import { parseChanges } from "edgewise/settings";
import { moderationSettings } from "../settings.ts";

export const setlog = command({
  name: "setlog",
  description: "Choose the channel where moderation cases are logged",
  synonyms: ["modlog", "logs", "logging"],
  permissions: ["ManageGuild"],
  options: { channel: option.channel("The channel, thread or forum to log to", postChannelTypes) },
  prefix: { refusesFirst: true },
  async run(ctx, { channel }) {
    const current = ctx.settings.get(moderationSettings);
    const values = await parseChanges(ctx, moderationSettings.schema, current, { logChannel: [channel.id] });
    await ctx.settings.save(moderationSettings, values, ctx.user.id);
    return ctx.t("Moderation cases will now be logged in {channel}.", { channel: mention.channel(channel.id) });
  },
});

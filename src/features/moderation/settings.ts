import { field, type GuildContext, postChannelTypes, postingPermissions, settingsSection } from "edgewise";
import * as z from "zod";

export const moderationSettings = settingsSection({
  id: "moderation",
  title: "Moderation",
  description: "Choose where cases are logged and whether members are notified",
  schema: z.object({
    logChannel: field
      .channel("Log channel", {
        hint: "Moderation cases and alerts that need your attention are posted here",
        types: postChannelTypes,
        needs: postingPermissions,
      })
      .optional(),
    notifyMembers: field
      .toggle("Notify the member", { hint: "Sends them a DM with the reason. The moderator's name isn't included" })
      .default(true),
    recordOutsideActions: field
      .toggle("Record actions taken elsewhere", {
        hint: "Bans, kicks and timeouts from Discord's own menus or from other bots become cases too",
      })
      .default(true),
  }),
});

/** The ID of the moderation log channel, if the server has one. */
export function getLogChannel({ settings }: Pick<GuildContext, "settings">): string | undefined {
  return settings.get(moderationSettings).logChannel;
}

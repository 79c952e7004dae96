import { day, type Feature, field, type GuildContext, hour, settingsSection } from "edgewise";
import * as z from "zod";

declare module "../../framework/feature.ts" {
  interface Feature {
    /**
     * Whether the feature needs this server's recent messages to be stored, or those of one channel if it is given.
     * It is called for every message while the feature is on, so keep it fast.
     */
    needsRecentMessages?(ctx: Pick<GuildContext, "settings">, channelId?: string): boolean;
  }
}

/** How long messages are kept, and whether they are kept for replaying automod changes. */
export const recentMessagesSettings = settingsSection({
  id: "recent-messages",
  title: "Recent messages",
  description: "Choose how long I keep messages for the event log and automod replay",
  schema: z.object({
    retention: field
      .duration("Keep messages for", { min: hour, max: 7 * day, hint: "From 1 hour to 7 days. I keep up to 25 MB." })
      .default(day),
    replay: field
      .toggle("Keep messages for automod replay", { hint: "Lets you try automod changes on recent chat before saving" })
      .default(false),
  }),
});

/** Whether anything has a use for the server's messages, or for those of one channel. */
export function areMessagesNeeded(ctx: Pick<GuildContext, "bot" | "settings">, channelId?: string): boolean {
  const needsThem = (feature: Feature): boolean =>
    feature.needsRecentMessages !== undefined &&
    ctx.settings.isOn(feature) &&
    feature.needsRecentMessages(ctx, channelId);
  return ctx.settings.get(recentMessagesSettings).replay || ctx.bot.features.some(needsThem);
}

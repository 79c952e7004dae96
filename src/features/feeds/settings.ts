import * as z from "zod";
import { day, field, minute, postChannelTypes, postingPermissions, settingsSection } from "../../framework/index.ts";

export const featureId = "feeds";

export const feedSettings = settingsSection({
  id: "feeds",
  title: "Feeds",
  description: "Choose how often feeds are checked, where alerts go and whether posts are published",
  schema: z.object({
    interval: field
      .duration("Check every", { hint: "Between 5 minutes and 1 day", min: 5 * minute, max: day })
      .default(15 * minute),
    alertChannel: field
      .channel("Alert channel", {
        hint: "If empty, alerts are sent by DM to whoever added the feed",
        types: postChannelTypes,
        needs: postingPermissions,
      })
      .optional(),
    publish: field
      .toggle("Publish announcements", {
        hint: "Publish posts in announcement channels to servers that follow them (up to 10 per hour)",
      })
      .default(false),
  }),
});

import * as z from "zod";
import { day, field, minute, postChannelTypes, postingPermissions, settingsSection } from "../../framework/index.ts";

export const featureId = "feeds";

export const feedSettings = settingsSection({
  id: "feeds",
  title: "Feeds",
  description: "How often feeds are checked, whether posts are published, and who is alerted",
  schema: z.object({
    interval: field
      .duration("Check every", { hint: "From 5 minutes to a day", min: 5 * minute, max: day })
      .default(15 * minute),
    alertChannel: field
      .channel("Alert channel", {
        hint: "Without one, whoever added the feed gets a direct message",
        types: postChannelTypes,
        needs: postingPermissions,
      })
      .optional(),
    publish: field
      .toggle("Publish announcements", {
        hint: "Send posts in announcement channels to following servers, up to 10 an hour",
      })
      .default(false),
  }),
});

import * as z from "zod";
import { field, postChannelTypes, postingPermissions, settingsSection } from "../../framework/index.ts";

export const featureId = "documents";

export const documentSettings = settingsSection({
  id: "documents",
  title: "Scheduled documents",
  description: "Choose where failure alerts go and whether posts are published",
  schema: z.object({
    alertChannel: field
      .channel("Alert channel", {
        hint: "If empty, alerts are sent by DM to whoever scheduled the document",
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

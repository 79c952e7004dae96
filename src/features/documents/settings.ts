import * as z from "zod";
import { field, postChannelTypes, postingPermissions, settingsSection } from "../../framework/index.ts";

export const featureId = "documents";

export const documentSettings = settingsSection({
  id: "documents",
  title: "Scheduled documents",
  description: "Whether documents are published, and who is alerted when one fails",
  schema: z.object({
    alertChannel: field
      .channel("Alert channel", {
        hint: "Without one, whoever scheduled it gets a direct message",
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

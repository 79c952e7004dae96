import { settingsSection } from "edgewise";
import { alertChannelField, publishField } from "edgewise/messages";
import * as z from "zod";

export const featureId = "documents";

export const documentSettings = settingsSection({
  id: "documents",
  title: "Scheduled documents",
  description: "Choose where failure alerts go and whether posts are published",
  schema: z.object({
    alertChannel: alertChannelField("If empty, alerts are sent by DM to whoever scheduled the document"),
    publish: publishField,
  }),
});

import { day, field, minute, settingsSection } from "edgewise";
import { alertChannelField, publishField } from "edgewise/messages";
import * as z from "zod";

export const featureId = "feeds";

export const feedSettings = settingsSection({
  id: "feeds",
  title: "Feeds",
  description: "Choose how often feeds are checked, where alerts go and whether posts are published",
  schema: z.object({
    interval: field
      .duration("Check every", { hint: "Between 5 minutes and 1 day", min: 5 * minute, max: day })
      .default(15 * minute),
    alertChannel: alertChannelField("If empty, alerts are sent by DM to whoever added the feed"),
    publish: publishField,
  }),
});

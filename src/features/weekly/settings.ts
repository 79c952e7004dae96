import { chatChannelTypes, field, postChannelTypes, postingPermissions, settingsSection } from "edgewise";
import { weeklyField } from "edgewise/time";
import * as z from "zod";

export const featureId = "weekly";

export const weeklySettings = settingsSection({
  id: "weekly",
  title: "Weekly summary",
  description: "Choose what's counted and when the summary is posted",
  schema: z.object({
    channel: field
      .channel("Post in", {
        hint: "Leave empty to turn off the weekly post",
        types: postChannelTypes,
        needs: postingPermissions,
      })
      .optional(),
    time: weeklyField("Post at").default({ weekday: 1, minutes: 9 * 60 }),
    places: field.integer("Members to show", { min: 1, max: 10 }).default(5),
    ignoredChannels: field
      .channels("Ignored channels", {
        hint: "Activity in these channels isn't counted. Useful for an AFK channel",
        types: chatChannelTypes,
      })
      .default([]),
    publish: field
      .toggle("Publish the summary", {
        hint: "If it's posted in an announcement channel, publish it to servers that follow the channel",
      })
      .default(false),
  }),
});

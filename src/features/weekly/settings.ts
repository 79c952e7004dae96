import * as z from "zod";
import {
  chatChannelTypes,
  field,
  postChannelTypes,
  postingPermissions,
  settingsSection,
  weeklyField,
} from "../../framework/index.ts";

export const featureId = "weekly";

export const weeklySettings = settingsSection({
  id: "weekly",
  title: "Weekly summary",
  description: "What is counted, and when the summary is posted",
  schema: z.object({
    channel: field
      .channel("Post in", { hint: "Empty for no scheduled post", types: postChannelTypes, needs: postingPermissions })
      .optional(),
    time: weeklyField("Post at").default({ weekday: 1, minutes: 9 * 60 }),
    places: field.integer("Members listed", { min: 1, max: 10 }).default(5),
    ignoredChannels: field
      .channels("Ignored channels", {
        hint: "Such as the AFK channel",
        types: chatChannelTypes,
      })
      .default([]),
    publish: field
      .toggle("Publish the summary", { hint: "In an announcement channel, sends it to the servers that follow it" })
      .default(false),
  }),
});

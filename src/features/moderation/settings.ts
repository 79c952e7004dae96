import * as z from "zod";
import { field, postChannelTypes, postingPermissions, settingsSection } from "../../framework/index.ts";

export const moderationSettings = settingsSection({
  id: "moderation",
  title: "Moderation",
  description: "Where cases are logged, and whether members hear of them",
  schema: z.object({
    logChannel: field
      .channel("Log channel", {
        hint: "Every case is posted here, and anything I get stuck on",
        types: postChannelTypes,
        needs: postingPermissions,
      })
      .optional(),
    notifyMembers: field
      .toggle("Tell the member", { hint: "A direct message with the reason, but not the moderator's name" })
      .default(true),
  }),
});

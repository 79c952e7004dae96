import { day, field, minute, settingsSection } from "edgewise";
import * as z from "zod";

export const suggestionSettings = settingsSection({
  id: "suggestions",
  title: "Suggestions",
  description: "Choose how long members can vote, and where the results go",
  schema: z.object({
    channel: field.channel("Results channel", { needs: ["SendMessages"] }).optional(),
    votingTime: field.duration("Voting time", { min: minute, max: 30 * day }).default(3 * day),
  }),
});

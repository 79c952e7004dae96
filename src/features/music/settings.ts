import { field, settingsSection } from "edgewise";
import * as z from "zod";

export const featureId = "music";

export const musicSettings = settingsSection({
  id: "music",
  title: "Music",
  description: "Choose who can control the music",
  schema: z
    .object({
      djRole: field.role("DJ role", { hint: "Members with this role can control the music in DJ mode" }).optional(),
      djMode: field
        .toggle("DJ mode", { hint: "Only DJs and administrators can use the music controls" })
        .default(false),
    })
    .refine(({ djRole, djMode }) => !djMode || djRole !== undefined, {
      path: ["djMode"],
      error: "Choose a DJ role first.",
    }),
});

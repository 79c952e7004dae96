import { field, settingsSection } from "edgewise";
import * as z from "zod";

export const featureId = "typed";

export const prefixSettings = settingsSection({
  id: "typed",
  title: "Prefix commands",
  description: "Choose the prefix for commands. Requires the bot's live connection to Discord",
  schema: z.object({
    prefix: field
      .text("Prefix", {
        hint: "If the prefix is !, type !play. If it's !m, type !m play. Mentioning the bot always works",
        max: 32,
      })
      .refine((prefix) => /^[^\s`/][^`]*$/.test(prefix), "A prefix can't start with / or contain a backtick.")
      .optional(),
  }),
});

import * as z from "zod";
import { field, settingsSection } from "../../framework/index.ts";

export const featureId = "typed";

export const prefixSettings = settingsSection({
  id: "typed",
  title: "Typed commands",
  description: "What a message starts with to be a command. It needs the companion",
  schema: z.object({
    prefix: field
      .text("Prefix", { hint: "!m gives !m play, and ! gives !play. Mentioning the bot works too", max: 32 })
      .refine((prefix) => /^[^\s`/][^`]*$/.test(prefix), "A prefix can't start with / or hold a backtick.")
      .optional(),
  }),
});

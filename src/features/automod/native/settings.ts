import { field, settingsSection } from "edgewise";
import * as z from "zod";

const choices = { preset: "Use the preset", on: "On", off: "Off" } as const;

export const nativeSettings = settingsSection({
  id: "automod-discord",
  title: "Discord's AutoMod",
  description: "Have Discord block messages before they're posted, even while I'm offline",
  advanced: true,
  schema: z.object({
    enabled: field
      .toggle("Use Discord's AutoMod", { hint: "I create my own rules, and never change the ones that you created" })
      .default(true),
    wordLists: field
      .choice(
        "Discord's word lists",
        {
          preset: "Use the preset",
          none: "None",
          slurs: "Slurs",
          sexual: "Slurs and sexual content",
          all: "Slurs, sexual content and profanity",
        },
        { hint: "Discord maintains these lists. The Standard preset blocks slurs, and Strict blocks all three" },
      )
      .default("preset"),
    spam: field
      .choice("Block suspected spam", choices, {
        hint: "Uses Discord's spam detection, and punishes nobody. The Strict preset turns this on",
      })
      .default("preset"),
    names: field
      .choice("Block members with a blocked name", choices, {
        hint: "They can't chat until they change their name. The Strict preset turns this on",
      })
      .default("preset"),
  }),
});

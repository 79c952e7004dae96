import * as z from "zod";
import { field, settingsSection } from "../../framework/index.ts";

export const puzzleSettings = settingsSection({
  id: "puzzles",
  title: "Puzzles",
  description: "How Wordle looks, and how it takes guesses",
  schema: z.object({
    colorBlind: field
      .toggle("Colour-blind tiles", { hint: "Orange and blue to start with. Any player can switch a game's colours" })
      .default(false),
    typedGuesses: field
      .toggle("Typed guesses", {
        hint: "Five letters from a player, or in a reply to the board, are a guess. Needs the companion",
      })
      .default(true),
  }),
});

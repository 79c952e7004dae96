import { field, settingsSection } from "edgewise";
import * as z from "zod";

export const puzzleSettings = settingsSection({
  id: "puzzles",
  title: "Puzzles",
  description: "Choose how Wordle looks and how members can guess",
  schema: z.object({
    colorBlind: field
      .toggle("Colorblind tiles", {
        hint: "Use orange and blue tiles by default. Players can switch colors during a game",
      })
      .default(false),
    typedGuesses: field
      .toggle("Guess in chat", {
        hint: "Lets players guess by sending a five-letter word. Requires the bot's live connection to Discord",
      })
      .default(true),
  }),
});

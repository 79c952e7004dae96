import { type Feature, personalData, postingPermissions } from "edgewise";
import { connections, wordle } from "./commands.ts";
import { connectionsComponents, connectionsGames } from "./connections/components.ts";
import * as schema from "./schema.ts";
import { results } from "./schema.ts";
import { puzzleSettings } from "./settings.ts";
import { connectionsSource, wordleSource } from "./source.ts";
import { saveResultsJob } from "./upgrade.ts";
import { puzzleVariables } from "./variables.ts";
import { wordleComponents, wordleGames } from "./wordle/components.ts";
import { handleChatGuess } from "./wordle/events.ts";
import { removeHintJob } from "./wordle/jobs.ts";

export { isWordleGuess } from "./wordle/events.ts";

/** Play Wordle and Connections together in a channel. */
export const puzzles: Feature = {
  id: "puzzles",
  title: "Puzzles",
  description: "Play Wordle and Connections together in a channel",
  schema,
  variables: puzzleVariables,
  botPermissions: [...postingPermissions, "ReadMessageHistory", "ManageMessages", "SendMessagesInThreads"],
  commands: [wordle, connections],
  components: [...wordleComponents, ...connectionsComponents],
  settings: [puzzleSettings],
  jobs: [saveResultsJob, removeHintJob, wordleGames.redrawJob, connectionsGames.redrawJob],
  memberData: { records: { results: personalData.inRows(results.userId) } },
  events: { messageCreate: handleChatGuess },
  sharedProcedures: [wordleSource, connectionsSource],
};

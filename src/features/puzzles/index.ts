import { type Feature, personalData, postingPermissions } from "../../framework/index.ts";
import { connections, wordle } from "./commands.ts";
import { connectionsComponents, connectionsTable } from "./connections/board.ts";
import { results } from "./schema.ts";
import { puzzleSettings } from "./settings.ts";
import { connectionsSource, wordleSource } from "./source.ts";
import { saveLater } from "./store.ts";
import { puzzleVariables } from "./variables.ts";
import { wordleComponents, wordleTable } from "./wordle/board.ts";
import { hearGuess, removeHint } from "./wordle/typed.ts";

export { isWordleGuess } from "./wordle/typed.ts";

export const puzzles: Feature = {
  id: "puzzles",
  title: "Puzzles",
  description: "Wordle and Connections, which a channel solves together",
  variables: puzzleVariables,
  botPermissions: [...postingPermissions, "ReadMessageHistory", "ManageMessages", "SendMessagesInThreads"],
  commands: [wordle, connections],
  components: [...wordleComponents, ...connectionsComponents],
  settings: [puzzleSettings],
  jobs: [saveLater, removeHint, ...wordleTable.jobs, ...connectionsTable.jobs],
  memberData: { records: { results: personalData.inRows(results.userId) } },
  events: { messageCreate: hearGuess },
  sharedProcedures: [wordleSource, connectionsSource],
};

import { type Feature, personalData } from "edgewise";
import { suggest } from "./commands.ts";
import { voteButton } from "./components.ts";
import { announceResult } from "./jobs.ts";
import { migrations } from "./migrations/index.ts";
import * as schema from "./schema.ts";
import { suggestionSettings } from "./settings.ts";

export const suggestions: Feature = {
  id: "suggestions",
  title: "Suggestions",
  description: "Let members suggest ideas and vote on them",
  isSetUp: (ctx) => ctx.settings.get(suggestionSettings).channel !== undefined,
  commands: [suggest],
  components: [voteButton],
  settings: [suggestionSettings],
  jobs: [announceResult],
  schema,
  migrations,
  memberData: {
    records: {
      suggestions: personalData.inRows(schema.suggestionTable.authorId),
      votes: personalData.inRows(schema.voteTable.userId),
    },
  },
};

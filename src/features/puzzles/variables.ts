import { defineVariables, variableType } from "../../framework/index.ts";

export const puzzleVariables = defineVariables({
  NYT_API_BASE: {
    description: "Where Wordle and Connections come from",
    schema: variableType.url.default("https://www.nytimes.com/svc"),
  },
});

import { defineVariables, variableType } from "../../framework/index.ts";

export const stockVariables = defineVariables({
  FINNHUB_API_KEY: {
    description: "A key from finnhub.io, for stock prices. Unset, there is no `/stock`",
    schema: variableType.text.optional(),
    secret: true,
  },
  FINNHUB_API_BASE: {
    description: "Where Finnhub's API is",
    schema: variableType.url.default("https://finnhub.io/api/v1"),
  },
});

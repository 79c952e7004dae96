import { defineVariables, urlVariable, variableType } from "edgewise";

export const stockVariables = defineVariables({
  FINNHUB_API_KEY: {
    description: "An API key from finnhub.io, for stock prices. Without it, `/stock` is unavailable",
    schema: variableType.text.optional(),
    secret: true,
  },
  FINNHUB_API_BASE: urlVariable("The base URL of Finnhub's API", "https://finnhub.io/api/v1"),
});

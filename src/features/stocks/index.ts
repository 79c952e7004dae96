import { type Feature, personalData } from "edgewise";
import { stock, stockComponents } from "./commands/index.ts";
import { freshQuote, latestQuotes, searchListings } from "./market.ts";
import * as schema from "./schema.ts";
import { holdings, portfolios, trades } from "./schema.ts";
import { stockVariables } from "./variables.ts";

/** Trade US stocks at real prices, starting with $1,000 of play money. */
export const stocks: Feature = {
  id: "stocks",
  title: "Stocks",
  description: "Trade US stocks at real prices, starting with $1,000 of play money",
  schema,
  variables: stockVariables,
  available: (config) => stockVariables.read(config).FINNHUB_API_KEY !== undefined,
  botPermissions: ["AttachFiles"],
  commands: [stock],
  components: stockComponents,
  memberData: {
    records: {
      portfolio: personalData.inRows(portfolios.userId),
      holdings: personalData.inRows(holdings.userId),
      trades: personalData.inRows(trades.userId),
    },
  },
  sharedProcedures: [freshQuote, latestQuotes, searchListings],
};

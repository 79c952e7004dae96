import { type Feature, group, personalData } from "../../framework/index.ts";
import { freshQuote, latestQuotes, searchListings } from "./market.ts";
import { stockLimit } from "./options.ts";
import { history, historyPages, leaderboard, leaderboardPages, portfolio, price } from "./reports.ts";
import { holdings, portfolios, trades } from "./schema.ts";
import { confirmSplit, split } from "./split-command.ts";
import { buy, confirmReset, reset, sell } from "./trading.ts";
import { stockVariables } from "./variables.ts";

const stock = group({
  name: "stock",
  description: "Trade US stocks with play money",
  typed: { aliases: ["stocks", "st"], default: "portfolio" },
  cooldown: stockLimit,
  commands: [buy, sell, price, portfolio, leaderboard, history, reset, split],
});

export const stocks: Feature = {
  id: "stocks",
  title: "Stocks",
  description: "Trade US stocks at real prices, with $1,000 of play money",
  variables: stockVariables,
  available: (config) => stockVariables.read(config).FINNHUB_API_KEY !== undefined,
  botPermissions: ["AttachFiles"],
  commands: [stock],
  components: [confirmReset, confirmSplit, leaderboardPages, historyPages],
  memberData: {
    records: {
      portfolio: personalData.inRows(portfolios.userId),
      holdings: personalData.inRows(holdings.userId),
      trades: personalData.inRows(trades.userId),
    },
  },
  sharedProcedures: [freshQuote, latestQuotes, searchListings],
};

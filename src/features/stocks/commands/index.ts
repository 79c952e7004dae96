import { group } from "edgewise";
import { stockLimit } from "./options.ts";
import { history, historyPages, leaderboard, leaderboardPages, portfolio, price } from "./reports.ts";
import { confirmSplit, split } from "./split.ts";
import { buy, confirmReset, reset, sell } from "./trading.ts";

export const stock = group({
  name: "stock",
  description: "Trade US stocks with play money",
  prefix: { aliases: ["stocks", "st"], default: "portfolio" },
  cooldown: stockLimit,
  commands: [buy, sell, price, portfolio, leaderboard, history, reset, split],
});

export const stockComponents = [confirmReset, confirmSplit, leaderboardPages, historyPages];

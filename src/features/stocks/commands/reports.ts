import { command, displayName, option, pager } from "edgewise";
import { drawableName, renderImage } from "edgewise/images";
import { findMissingPermissions, loadNames } from "edgewise/members";
import { drawPortfolio } from "../chart.ts";
import { fetchFreshQuote, fetchPrices } from "../market.ts";
import { fetchMarketSummary, fetchPortfolio, fetchRichestPortfolios, fetchTrades } from "../store/portfolios.ts";
import { valuate } from "../valuation.ts";
import { buildPortfolioView, buildQuoteView, formatLeader, formatStaleNote, formatTrade } from "../views.ts";
import { anySymbol, stockLimit } from "./options.ts";

export const price = command({
  name: "price",
  description: "Show a stock's latest price",
  prefix: { aliases: ["quote", "q"] },
  tool: { readOnly: true },
  options: { symbol: anySymbol },
  run: async (ctx, { symbol }) => buildQuoteView(ctx.t, symbol, await fetchFreshQuote(ctx, symbol)),
});

export const portfolio = command({
  name: "portfolio",
  description: "Show a member's cash, shares and profit",
  synonyms: ["balance"],
  prefix: { aliases: ["port", "pf", "p"] },
  tool: { readOnly: true },
  options: { user: option.user("The member whose portfolio you want to see (default: you)").optional() },
  async run(ctx, { user = ctx.user }) {
    const owned = await fetchPortfolio(ctx, user.id);
    const valuation = valuate(owned, await fetchPrices(ctx, owned.holdings));
    const canAttach = findMissingPermissions(ctx.botPermissions, ["AttachFiles"]).length === 0;
    const image =
      canAttach && valuation.total.gt(0)
        ? await renderImage(ctx, drawPortfolio(ctx.t, drawableName(user), valuation))
        : undefined;
    return buildPortfolioView(ctx.t, displayName(user), valuation, image);
  },
});

export const leaderboardPages = pager({
  name: "stock.leaderboard",
  cooldown: stockLimit,
  async load(ctx, range) {
    const { symbols, traders } = await fetchMarketSummary(ctx);
    const prices = await fetchPrices(ctx, symbols);
    const shown = (await fetchRichestPortfolios(ctx, prices, range)).map((owned) => valuate(owned, prices));
    await loadNames(ctx, shown);
    return {
      title: ctx.t("Richest traders"),
      lines: shown.map((valuation, index) => formatLeader(ctx, valuation, range.offset + index)),
      note: shown.some(({ isStale }) => isStale) ? formatStaleNote(ctx.t) : undefined,
      total: traders,
      empty: ctx.t("Nobody has traded yet. Be the first with `/stock buy`."),
    };
  },
});

export const leaderboard = command({
  name: "leaderboard",
  description: "Rank this server's traders by portfolio value",
  prefix: { aliases: ["lb", "top"] },
  tool: { readOnly: true },
  run: (ctx) => leaderboardPages.open(ctx, {}),
});

export const historyPages = pager({
  name: "stock.history",
  async load(ctx, range) {
    const { trades, total } = await fetchTrades(ctx, ctx.user.id, range);
    return {
      title: ctx.t("Your trades"),
      lines: trades.map((trade) => formatTrade(ctx.t, trade)),
      total,
      empty: ctx.t("You haven't made any trades yet. Start with `/stock buy`."),
    };
  },
});

export const history = command({
  name: "history",
  description: "List your trades, newest first",
  prefix: { aliases: ["hist", "h"] },
  tool: { readOnly: true },
  run: (ctx) => historyPages.open(ctx, {}),
});

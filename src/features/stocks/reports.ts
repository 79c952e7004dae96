import {
  command,
  displayName,
  drawableName,
  findMissingPermissions,
  loadNames,
  option,
  pager,
  renderImage,
} from "../../framework/index.ts";
import { pricesFor, quoteOf } from "./market.ts";
import { anySymbol, stockLimit } from "./options.ts";
import { portfolioPicture } from "./picture.ts";
import { marketOf, portfolioOf, richestPortfolios, tradesOf } from "./store.ts";
import { valuate } from "./valuation.ts";
import { leaderLine, portfolioView, quoteView, staleNote, tradeLine } from "./views.ts";

export const price = command({
  name: "price",
  description: "Show a stock's last price",
  typed: { aliases: ["quote", "q"] },
  tool: { readOnly: true },
  options: { symbol: anySymbol },
  run: async (ctx, { symbol }) => quoteView(ctx.t, symbol, await quoteOf(ctx, symbol)),
});

export const portfolio = command({
  name: "portfolio",
  description: "Show someone's cash, shares and profit",
  typed: { aliases: ["port", "pf", "p"] },
  tool: { readOnly: true },
  options: { user: option.user("Whose portfolio, if not yours").optional() },
  async run(ctx, { user = ctx.user }) {
    const owned = await portfolioOf(ctx, user.id);
    const valuation = valuate(owned, await pricesFor(ctx, owned.holdings));
    const mayAttach = findMissingPermissions(ctx.botPermissions, ["AttachFiles"]).length === 0;
    const picture =
      mayAttach && valuation.total.gt(0)
        ? await renderImage(ctx, portfolioPicture(ctx.t, drawableName(user), valuation))
        : undefined;
    return portfolioView(ctx.t, displayName(user), valuation, picture);
  },
});

export const leaderboardPages = pager({
  name: "stock.leaderboard",
  cooldown: stockLimit,
  async load(ctx, range) {
    const { symbols, traders } = await marketOf(ctx);
    const prices = await pricesFor(ctx, symbols);
    const shown = (await richestPortfolios(ctx, prices, range)).map((owned) => valuate(owned, prices));
    await loadNames(
      ctx,
      shown.map(({ userId }) => userId),
    );
    return {
      title: ctx.t("Richest traders"),
      lines: shown.map((valuation, index) => leaderLine(ctx, valuation, range.offset + index)),
      note: shown.some(({ isStale }) => isStale) ? staleNote(ctx.t) : undefined,
      total: traders,
      empty: ctx.t("Nobody has traded yet. Be the first with `/stock buy`."),
    };
  },
});

export const leaderboard = command({
  name: "leaderboard",
  description: "Rank this server's traders by cash plus shares",
  typed: { aliases: ["lb", "top"] },
  tool: { readOnly: true },
  run: (ctx) => leaderboardPages.open(ctx, {}),
});

export const historyPages = pager({
  name: "stock.history",
  async load(ctx, range) {
    const { trades, total } = await tradesOf(ctx, ctx.user.id, range);
    return {
      title: ctx.t("Your trades"),
      lines: trades.map((trade) => tradeLine(ctx.t, trade)),
      total,
      empty: ctx.t("You have made no trades. Start with `/stock buy`."),
    };
  },
});

export const history = command({
  name: "history",
  description: "List your trades, newest first",
  typed: { aliases: ["hist", "h"] },
  tool: { readOnly: true },
  run: (ctx) => historyPages.open(ctx, {}),
});

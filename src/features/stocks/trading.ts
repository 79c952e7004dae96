import Big from "big.js";
import {
  classifyDatabaseError,
  command,
  confirmation,
  type MemberContext,
  option,
  translateKeywords,
  UserError,
} from "../../framework/index.ts";
import { show } from "./figures.ts";
import { pricesFor, quoteOf } from "./market.ts";
import { anySymbol, heldSymbol } from "./options.ts";
import { type Amount, parseAmount, sharesFor } from "./order.ts";
import { buyShares, portfolioOf, resetPortfolio, sellShares } from "./store.ts";
import { startingCash, valuate } from "./valuation.ts";
import { fillView, splitNote } from "./views.ts";

/** Postgres may have committed the trade before the connection broke, so the usual "try again" could duplicate it. */
function onError({ t }: MemberContext, _name: string, error: unknown): string | undefined {
  if (classifyDatabaseError(error) !== "unreachable") return undefined;
  return t("I lost touch with my database. Check `/stock history` to see whether the trade went through.");
}

export const buy = command({
  name: "buy",
  description: "Buy shares with play money, at the last price",
  typed: { aliases: ["b"], refusesFirst: true },
  tool: true,
  options: { symbol: anySymbol, amount: option.custom("Shares, such as 2.5, or dollars, such as $250", parseAmount) },
  onError,
  async run(ctx, { symbol, amount }) {
    const price = new Big((await quoteOf(ctx, symbol)).price);
    const shares = sharesFor(amount, price);
    const outcome = await buyShares(ctx, { userId: ctx.user.id, symbol, shares, price });
    if ("cash" in outcome) return fillView(ctx.t, { ...outcome, side: "buy", symbol, price });
    throw new UserError("That costs {cost}, and you have {cash}. Buy less, or sell something first.", {
      cost: show.value(ctx.t, shares.times(price)),
      cash: show.cash(ctx.t, outcome.available),
    });
  },
});

const parseSale = (text: string): Amount | "all" =>
  translateKeywords(text.toLowerCase(), "amount") === "all" ? "all" : parseAmount(text);

export const sell = command({
  name: "sell",
  description: "Sell shares that you hold, at the last price",
  typed: { aliases: ["s"], refusesFirst: true },
  tool: true,
  options: { symbol: heldSymbol, amount: option.custom("Shares, dollars such as $250, or all", parseSale) },
  onError,
  async run(ctx, { symbol, amount }) {
    const price = new Big((await quoteOf(ctx, symbol)).price);
    const shares = amount === "all" ? amount : sharesFor(amount, price);
    const outcome = await sellShares(ctx, { userId: ctx.user.id, symbol, shares, price });
    if ("cash" in outcome) return fillView(ctx.t, { ...outcome, side: "sell", symbol, price });
    if (outcome.available.eq(0)) {
      throw new UserError("You hold no **{symbol}**. `/stock portfolio` shows what you can sell.", { symbol });
    }
    throw new UserError("You hold only {shares} **{symbol}**, worth {value}. Sell less, or `all`.", {
      symbol,
      shares: show.shares(ctx.t, outcome.available),
      value: show.cash(ctx.t, outcome.available.times(price)),
    });
  },
});

export const confirmReset = confirmation({
  name: "stock.reset",
  label: "Reset",
  async run(ctx) {
    await resetPortfolio(ctx, ctx.user.id);
    return ctx.t("You are starting again with {cash}.", { cash: show.cash(ctx.t, startingCash) });
  },
});

export const reset = command({
  name: "reset",
  description: "Give up your shares and history, and start again",
  tool: true,
  private: true,
  async run(ctx) {
    const portfolio = await portfolioOf(ctx, ctx.user.id);
    const { total, possibleSplits } = valuate(portfolio, await pricesFor(ctx, portfolio.holdings));
    const question = ctx.t(
      "Your portfolio is worth {total}. A reset deletes your shares and trades for good, and leaves you {cash}.",
      { total: show.dollars(ctx.t, total), cash: show.cash(ctx.t, startingCash) },
    );
    return confirmReset.ask(ctx, {}, question + splitNote(ctx.t, possibleSplits));
  },
});

import Big from "big.js";
import { command, confirmation, type MemberContext, option, UserError } from "edgewise";
import { classifyDatabaseError } from "edgewise/errors";
import { translateKeywords } from "edgewise/text";
import { format } from "../format.ts";
import { fetchFreshQuote, fetchPrices } from "../market.ts";
import { type Amount, computeShares, parseAmount } from "../order.ts";
import { buyShares, fetchPortfolio, resetPortfolio, sellShares } from "../store/portfolios.ts";
import { startingCash, valuate } from "../valuation.ts";
import { buildFillView, formatSplitNote } from "../views.ts";
import { anySymbol, heldSymbol } from "./options.ts";

/** Postgres may have committed the trade before the connection broke, so the usual "try again" could duplicate it. */
function onError({ t }: MemberContext, _name: string, error: unknown): string | undefined {
  if (classifyDatabaseError(error) !== "unreachable") return undefined;
  return t("I lost the connection to my database. Check `/stock history` to see whether the trade went through.");
}

export const buy = command({
  name: "buy",
  description: "Buy shares with play money at the latest price",
  prefix: { aliases: ["b"], refusesFirst: true },
  tool: true,
  options: {
    symbol: anySymbol,
    amount: option.custom("A number of shares, such as 2.5, or a dollar amount, such as $250", parseAmount),
  },
  onError,
  async run(ctx, { symbol, amount }) {
    const price = new Big((await fetchFreshQuote(ctx, symbol)).price);
    const shares = computeShares(amount, price);
    const outcome = await buyShares(ctx, { userId: ctx.user.id, symbol, shares, price });
    if ("cash" in outcome) return buildFillView(ctx.t, { ...outcome, side: "buy", symbol, price });
    throw new UserError("That costs {cost}, but you only have {cash}. Buy less, or sell something first.", {
      cost: format.value(ctx.t, shares.times(price)),
      cash: format.cash(ctx.t, outcome.available),
    });
  },
});

const parseSale = (text: string): Amount | "all" =>
  translateKeywords(text.toLowerCase(), "amount") === "all" ? "all" : parseAmount(text);

export const sell = command({
  name: "sell",
  description: "Sell shares you own at the latest price",
  prefix: { aliases: ["s"], refusesFirst: true },
  tool: true,
  options: {
    symbol: heldSymbol,
    amount: option.custom('A number of shares, a dollar amount such as $250, or "all" to sell every share', parseSale),
  },
  onError,
  async run(ctx, { symbol, amount }) {
    const price = new Big((await fetchFreshQuote(ctx, symbol)).price);
    const shares = amount === "all" ? amount : computeShares(amount, price);
    const outcome = await sellShares(ctx, { userId: ctx.user.id, symbol, shares, price });
    if ("cash" in outcome) return buildFillView(ctx.t, { ...outcome, side: "sell", symbol, price });
    if (outcome.available.eq(0)) {
      throw new UserError("You don't own any **{symbol}**. Use `/stock portfolio` to see what you can sell.", {
        symbol,
      });
    }
    throw new UserError("You only own {shares} **{symbol}**, worth {value}. Sell less, or enter `all`.", {
      symbol,
      shares: format.shares(ctx.t, outcome.available),
      value: format.cash(ctx.t, outcome.available.times(price)),
    });
  },
});

export const confirmReset = confirmation({
  name: "stock.reset",
  label: "Reset",
  async run(ctx) {
    await resetPortfolio(ctx, ctx.user.id);
    return ctx.t("Your portfolio has been reset. You now have {cash}.", { cash: format.cash(ctx.t, startingCash) });
  },
});

export const reset = command({
  name: "reset",
  description: "Reset your portfolio and trade history",
  tool: true,
  private: true,
  async run(ctx) {
    const portfolio = await fetchPortfolio(ctx, ctx.user.id);
    const { total, possibleSplits } = valuate(portfolio, await fetchPrices(ctx, portfolio.holdings));
    const question = ctx.t(
      "Your portfolio is worth {total}. Resetting it permanently deletes your shares and trade history, and you'll start over with {cash}.",
      { total: format.dollars(ctx.t, total), cash: format.cash(ctx.t, startingCash) },
    );
    return confirmReset.ask(ctx, {}, question + formatSplitNote(ctx.t, possibleSplits));
  },
});

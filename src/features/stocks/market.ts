import Big from "big.js";
import { day, type GuildContext, localMap, minute, second, tryOrLog, UserError } from "edgewise";
import { type SharedContext, sharedProcedure } from "edgewise/http";
import { sleep } from "edgewise/time";
import {
  clockMargin,
  fetchListings,
  fetchQuote,
  getWaitTime,
  type Listing,
  type Purpose,
  type Quote,
  rateLimits,
} from "./finnhub.ts";
import type { Price } from "./valuation.ts";

const object = "finnhub";
const freshFor = minute;
const maxListings = 25;

/**
 * Cached in the shared object, where a stale quote can still value a holding, and briefly in each guild object to save
 * a call.
 */
const quotes = localMap<Quote>("stocks.quotes", { lifetime: 30 * day });
const searches = localMap<Listing[]>("stocks.searches", { lifetime: 7 * day });

const isFresh = (quote: Quote | undefined): boolean => quote !== undefined && Date.now() - quote.fetchedAt < freshFor;

/** Concurrent requests for the same symbol share one API call. */
function refreshQuote(ctx: SharedContext, purpose: Purpose, symbol: string): Promise<Quote | undefined> {
  return ctx.lock(symbol, async () => {
    const cached = quotes.get(ctx, symbol);
    if (isFresh(cached)) return cached;
    const quote = await fetchQuote(ctx, purpose, symbol);
    if (quote) quotes.set(ctx, symbol, quote);
    return quote;
  });
}

export const freshQuote = sharedProcedure({
  name: "stocks.quote",
  object,
  run: (ctx, symbol: string) => refreshQuote(ctx, "trade", symbol),
});

/**
 * Refreshes as many quotes as the rate limit allows, oldest first, and returns the latest known quote for each symbol.
 */
export const latestQuotes = sharedProcedure({
  name: "stocks.latest-quotes",
  object,
  async run(ctx, symbols: readonly string[]) {
    const { perMinute, perSecond } = rateLimits.valuation;
    const due = symbols
      .map((symbol) => ({ symbol, quote: quotes.get(ctx, symbol) }))
      .filter(({ quote }) => !isFresh(quote))
      .sort((one, other) => (one.quote?.fetchedAt ?? 0) - (other.quote?.fetchedAt ?? 0))
      .slice(0, perMinute);
    while (due.length > 0) {
      const wait = getWaitTime(ctx, "valuation");
      if (wait > second + clockMargin) break;
      const batch = due.splice(0, perSecond);
      if (wait > 0) await sleep(second + clockMargin);
      const succeeded = await Promise.all(
        batch.map(({ symbol }) => tryOrLog(ctx, refreshQuote(ctx, "valuation", symbol))),
      );
      if (!succeeded.includes(true)) break;
    }
    return new Map(symbols.map((symbol) => [symbol, quotes.get(ctx, symbol)]));
  },
});

export const searchListings = sharedProcedure({
  name: "stocks.search",
  object,
  async run(ctx, query: string) {
    const cached = searches.get(ctx, query);
    if (cached) return cached;
    const found = (await fetchListings(ctx, query)).slice(0, maxListings);
    searches.set(ctx, query, found);
    return found;
  },
});

/** Returns a quote that is at most a minute old, and so is fresh enough to trade at. */
export async function fetchFreshQuote(ctx: GuildContext, symbol: string): Promise<Quote> {
  const cached = quotes.get(ctx, symbol);
  if (cached && isFresh(cached)) return cached;
  const quote = await freshQuote.call(ctx, symbol);
  if (!quote) {
    throw new UserError("I couldn't find a price for `{symbol}`. Check the symbol, or try again in a minute.", {
      symbol,
    });
  }
  quotes.set(ctx, symbol, quote, freshFor);
  return quote;
}

export async function fetchPrices(ctx: GuildContext, held: readonly { symbol: string }[]): Promise<Map<string, Price>> {
  const symbols = held.map(({ symbol }) => symbol);
  const prices = new Map<string, Price>();
  for (const [symbol, quote] of symbols.length === 0 ? [] : await latestQuotes.call(ctx, symbols)) {
    if (quote) prices.set(symbol, { price: new Big(quote.price), isStale: !isFresh(quote) });
  }
  return prices;
}

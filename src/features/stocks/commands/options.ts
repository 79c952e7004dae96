import { type Cooldown, option, second } from "edgewise";
import { format } from "../format.ts";
import { searchListings } from "../market.ts";
import { normalizeSymbol, parseSymbol } from "../order.ts";
import { fetchPortfolio } from "../store/portfolios.ts";

export const stockLimit: Cooldown = { name: "stocks", per: "user", uses: 10, window: 30 * second };

/** Finnhub rejects longer queries. */
const maxQueryLength = 20;

export const anySymbol = option
  .custom("A US ticker symbol, such as AAPL", parseSymbol)
  .autocomplete(async (ctx, input) => {
    const query = normalizeSymbol(input).slice(0, maxQueryLength);
    const listings = query === "" ? [] : await searchListings.call(ctx, query);
    return listings.map(({ symbol, description }) => ({ name: `${symbol} · ${description}`, value: symbol }));
  });

export const heldSymbol = option
  .custom("The symbol of a stock you own", parseSymbol)
  .autocomplete(async (ctx, input) => {
    const { holdings } = await fetchPortfolio(ctx, ctx.user.id);
    return holdings
      .filter(({ symbol }) => symbol.includes(normalizeSymbol(input)))
      .map(({ symbol, shares }) => ({ name: `${symbol} · ${format.shares(ctx.t, shares)}`, value: symbol }));
  });

import { type Cooldown, type MemberContext, option, second } from "../../framework/index.ts";
import { show } from "./figures.ts";
import { searchListings } from "./market.ts";
import { parseSymbol } from "./order.ts";
import { portfolioOf } from "./store.ts";

export const stockLimit: Cooldown = { name: "stocks", per: "user", uses: 10, window: 30 * second };

/** Finnhub rejects longer queries. */
const maxQueryLength = 20;

interface Suggestion {
  readonly name: string;
  readonly value: string;
}

const queryIn = (typed: string): string =>
  typed
    .replace(/^\$\s*/, "")
    .toUpperCase()
    .slice(0, maxQueryLength);

async function suggestListings(ctx: MemberContext, typed: string): Promise<Suggestion[]> {
  const query = queryIn(typed);
  const listings = query === "" ? [] : await searchListings.call(ctx, query);
  return listings.map(({ symbol, description }) => ({ name: `${symbol} · ${description}`, value: symbol }));
}

async function suggestHoldings(ctx: MemberContext, typed: string): Promise<Suggestion[]> {
  const { holdings } = await portfolioOf(ctx, ctx.user.id);
  return holdings
    .filter(({ symbol }) => symbol.includes(queryIn(typed)))
    .map(({ symbol, shares }) => ({ name: `${symbol} · ${show.shares(ctx.t, shares)}`, value: symbol }));
}

export const anySymbol = option.custom("A US ticker symbol, such as AAPL", parseSymbol).autocomplete(suggestListings);
export const heldSymbol = option.custom("The symbol of a stock you hold", parseSymbol).autocomplete(suggestHoldings);

import { type Cooldown, type MemberContext, option, second } from "../../../framework/index.ts";
import { format } from "../format.ts";
import { searchListings } from "../market.ts";
import { parseSymbol } from "../order.ts";
import { fetchPortfolio } from "../store/portfolios.ts";

export const stockLimit: Cooldown = { name: "stocks", per: "user", uses: 10, window: 30 * second };

/** Finnhub rejects longer queries. */
const maxQueryLength = 20;

interface Suggestion {
  readonly name: string;
  readonly value: string;
}

const toSearchQuery = (input: string): string =>
  input
    .replace(/^\$\s*/, "")
    .toUpperCase()
    .slice(0, maxQueryLength);

async function suggestListings(ctx: MemberContext, input: string): Promise<Suggestion[]> {
  const query = toSearchQuery(input);
  const listings = query === "" ? [] : await searchListings.call(ctx, query);
  return listings.map(({ symbol, description }) => ({ name: `${symbol} · ${description}`, value: symbol }));
}

async function suggestHoldings(ctx: MemberContext, input: string): Promise<Suggestion[]> {
  const { holdings } = await fetchPortfolio(ctx, ctx.user.id);
  return holdings
    .filter(({ symbol }) => symbol.includes(toSearchQuery(input)))
    .map(({ symbol, shares }) => ({ name: `${symbol} · ${format.shares(ctx.t, shares)}`, value: symbol }));
}

export const anySymbol = option.custom("A US ticker symbol, such as AAPL", parseSymbol).autocomplete(suggestListings);
export const heldSymbol = option.custom("The symbol of a stock you own", parseSymbol).autocomplete(suggestHoldings);

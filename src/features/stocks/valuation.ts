import Big from "big.js";
import { mayHaveSplit } from "./split.ts";

export const startingCash = new Big(1000);

export interface Holding {
  readonly symbol: string;
  readonly shares: Big;
  readonly averageCost: Big;
}

export interface Portfolio {
  readonly userId: string;
  readonly cash: Big;
  readonly holdings: readonly Holding[];
}

export interface Price {
  readonly price: Big;
  readonly isStale: boolean;
}

export interface Position extends Holding, Price {
  readonly value: Big;
  readonly cost: Big;
}

export interface Valuation extends Portfolio {
  /** Sorted by value, largest first. */
  readonly positions: readonly Position[];
  readonly total: Big;
  readonly isStale: boolean;
  /** The symbols whose value may be wrong because of a split. */
  readonly possibleSplits: readonly string[];
}

/** A holding without a known price is valued at its cost rather than at zero. */
export function valuate(portfolio: Portfolio, prices: ReadonlyMap<string, Price>): Valuation {
  const positions = portfolio.holdings
    .map((holding): Position => {
      const { symbol, shares, averageCost } = holding;
      const { price, isStale } = prices.get(symbol) ?? { price: averageCost, isStale: true };
      return { ...holding, price, isStale, value: shares.times(price), cost: shares.times(averageCost) };
    })
    .sort((one, other) => other.value.cmp(one.value));
  const total = portfolio.cash.plus(sum(positions.map(({ value }) => value)));
  const possibleSplits = positions.filter(({ cost, value }) => mayHaveSplit(cost, value)).map(({ symbol }) => symbol);
  return { ...portfolio, positions, total, possibleSplits, isStale: positions.some(({ isStale }) => isStale) };
}

export function sum(amounts: readonly Big[]): Big {
  return amounts.reduce((total, amount) => total.plus(amount), new Big(0));
}

import type Big from "big.js";
import { UserError } from "edgewise";
import * as z from "zod";

/** Every `from` shares became `to` shares when the market opened on `date`. */
export interface Split extends Ratio {
  readonly symbol: string;
  readonly date: string;
}

interface Ratio {
  readonly to: number;
  readonly from: number;
}

/**
 * A 2-for-1 split halves the price. The upper threshold is wider, because reverse splits are usually much larger and
 * many stocks double without one.
 */
const suspectBelow = 0.6;
const suspectAbove = 3;

/** Finnhub's free plan does not report splits, so the only sign of one is a value far from what the shares cost. */
export function mayHaveSplit(cost: Big, value: Big): boolean {
  return cost.gt(0) && (value.lte(cost.times(suspectBelow)) || value.gte(cost.times(suspectAbove)));
}

/** Parses `10 for 1`, `10-for-1`, `10:1` or `10/1`. */
export function parseRatio(text: string): Ratio {
  const [, to, from] = /^([1-9]\d{0,3})[\s-]*(?:for|to|:|\/)[\s-]*([1-9]\d{0,3})$/i.exec(text.trim()) ?? [];
  if (to === from) {
    throw new UserError("Enter the ratio of new shares to old shares: `10:1`, or `1:10` for a reverse split.");
  }
  return { to: Number(to), from: Number(from) };
}

export function parseSplitDate(text: string): string {
  const date = z.iso.date().safeParse(text.trim()).data;
  if (date === undefined || date < "2000")
    throw new UserError("Enter the date as year-month-day, such as `2024-06-10`.");
  // Trades use the old price until the market opens, which is at 14:30 UTC in winter and an hour earlier in summer.
  if (Date.parse(`${date}T14:30Z`) > Date.now()) {
    throw new UserError("The market hasn't opened for that date yet. Apply the split after it opens.");
  }
  return date;
}

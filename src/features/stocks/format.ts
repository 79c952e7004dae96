import Big from "big.js";
import type { Translate } from "edgewise";
import { decimals } from "./order.ts";

type Style = Intl.NumberFormatOptions;

const usd: Style = { style: "currency", currency: "USD", currencyDisplay: "narrowSymbol" };

/** Passes `Intl` a decimal string, which it formats exactly. A number would be rounded to a float first. */
function createFormatter(style: Style): (t: Translate, value: Big | string) => string {
  const formats = new Map<string, Intl.NumberFormat>();
  return ({ locale }, value) => {
    const numberFormat = formats.get(locale) ?? new Intl.NumberFormat(locale, style);
    formats.set(locale, numberFormat);
    return numberFormat.format(new Big(value).toFixed() as Intl.StringNumericLiteral);
  };
}

const percentage = createFormatter({ style: "percent", signDisplay: "exceptZero", minimumFractionDigits: 2 });

export const format = {
  dollars: createFormatter(usd),
  /** Rounded down, so that the displayed amount can always be spent. */
  cash: createFormatter({ ...usd, roundingMode: "floor" }),
  /** The value of a trade or holding. Rounded up, so that it adds up with the rounded-down cash. */
  value: createFormatter({ ...usd, roundingMode: "ceil" }),
  price: createFormatter({ ...usd, maximumFractionDigits: decimals }),
  profit: createFormatter({ ...usd, signDisplay: "exceptZero" }),
  shares: createFormatter({ maximumFractionDigits: decimals }),
  portion: createFormatter({ style: "percent", maximumFractionDigits: 0 }),
  /** Such as `+$12.50 (+1.25%)`. */
  change(t: Translate, from: Big, to: Big): string {
    const difference = to.minus(from);
    const profit = format.profit(t, difference);
    return from.eq(0) ? profit : `${profit} (${percentage(t, difference.div(from))})`;
  },
};

/** A loss that rounds to $0.00 does not count. */
export function hasFallen(from: Big, to: Big): boolean {
  return to.minus(from).round(2).lt(0);
}

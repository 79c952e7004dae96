import Big from "big.js";
import type { Translate } from "../../framework/index.ts";
import { decimals } from "./order.ts";

type Style = Intl.NumberFormatOptions;

const usd: Style = { style: "currency", currency: "USD", currencyDisplay: "narrowSymbol" };

/** Passes `Intl` a decimal string, which it formats exactly. A number would be rounded to a float first. */
function formatter(style: Style): (t: Translate, value: Big | string) => string {
  const formats = new Map<string, Intl.NumberFormat>();
  return ({ locale }, value) => {
    const format = formats.get(locale) ?? new Intl.NumberFormat(locale, style);
    formats.set(locale, format);
    return format.format(new Big(value).toFixed() as Intl.StringNumericLiteral);
  };
}

const percentage = formatter({ style: "percent", signDisplay: "exceptZero", minimumFractionDigits: 2 });

export const show = {
  dollars: formatter(usd),
  /** Rounded down, so that the displayed amount can always be spent. */
  cash: formatter({ ...usd, roundingMode: "floor" }),
  /** The value of a trade or holding. Rounded up, so that it adds up with the rounded-down cash. */
  value: formatter({ ...usd, roundingMode: "ceil" }),
  price: formatter({ ...usd, maximumFractionDigits: decimals }),
  profit: formatter({ ...usd, signDisplay: "exceptZero" }),
  shares: formatter({ maximumFractionDigits: decimals }),
  portion: formatter({ style: "percent", maximumFractionDigits: 0 }),
  /** Such as `+$12.50 (+1.25%)`. */
  change(t: Translate, from: Big, to: Big): string {
    const difference = to.minus(from);
    const profit = show.profit(t, difference);
    return from.eq(0) ? profit : `${profit} (${percentage(t, difference.div(from))})`;
  },
};

/** A loss that rounds to $0.00 does not count. */
export function hasFallen(from: Big, to: Big): boolean {
  return to.minus(from).round(2).lt(0);
}

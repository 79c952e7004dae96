import Big from "big.js";
import { UserError } from "edgewise";
import { translateKeywords } from "edgewise/text";

/** The number of decimal places in share counts and prices. */
export const decimals = 4;

export type Amount = { readonly shares: Big } | { readonly dollars: Big };

/** Turns input such as `$aapl` into `AAPL`, without checking that it is a symbol. */
export function normalizeSymbol(text: string): string {
  return text
    .normalize("NFKC")
    .trim()
    .replace(/^\$\s*/, "")
    .toUpperCase();
}

export function parseSymbol(text: string): string {
  const symbol = normalizeSymbol(text);
  if (/^[A-Z0-9][A-Z0-9.-]{0,14}$/.test(symbol)) return symbol;
  throw new UserError("That isn't a valid ticker symbol. Try something like `AAPL` or `BRK.B`.");
}

const amountPattern = /^(\$|usd)?\s*([\d.,]{1,24})\s*(?:(\$|usd|dollars?)|(shares?))?$/i;
const numberPattern = /^(?:(?:\d{1,12}|[1-9]\d{0,2}(?:,\d{3}){1,3})(?:\.\d*)?|\.\d+)$/;
/** Matches `2,5` and `1.000,50`. A comma followed by exactly three digits is a thousands separator instead. */
const decimalComma = /^(\d+|[1-9]\d{0,2}(\.\d{3})+),(\d\d?|\d{4})$/;

/** Parses `2.5`, `2,5`, `3 shares`, `$1,000.50` or `250 usd`. */
export function parseAmount(text: string): Amount {
  const words = translateKeywords(text.normalize("NFKC").trim().toLowerCase(), "amount");
  const [, before, number = "", after, sharesWord] = amountPattern.exec(words) ?? [];
  const digits = decimalComma.test(number) ? number.replaceAll(".", "").replace(",", ".") : number;
  if (digits.includes(",") && !numberPattern.test(digits)) {
    throw new UserError(
      "That comma could be a thousands separator or a decimal point. Use a period for decimals, as in `1.5` or `$1,000.50`.",
    );
  }
  if (!numberPattern.test(digits) || (before && sharesWord)) {
    throw new UserError("Enter a number of shares, such as `2.5`, or a dollar amount, such as `$250`.");
  }
  const value = new Big(digits.replaceAll(",", ""));
  if (value.eq(0)) throw new UserError("The amount must be greater than zero.");
  if (before || after) {
    if (/\.\d{3}/.test(digits))
      throw new UserError("Dollar amounts can have at most two decimal places, as in `$1,000.50`.");
    return { dollars: value };
  }
  if (!value.round(decimals).eq(value)) throw new UserError("Share amounts can have at most four decimal places.");
  return { shares: value };
}

/** Rounds down, so that an order in dollars never costs more than the amount given. */
export function computeShares(amount: Amount, price: Big): Big {
  if ("shares" in amount) return amount.shares;
  const shares = amount.dollars.div(price).round(decimals, Big.roundDown);
  if (shares.eq(0)) throw new UserError("That comes to less than 0.0001 shares. Try a larger amount.");
  return shares;
}

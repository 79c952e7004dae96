import Big from "big.js";
import { type Evidence, getExpectedRange, type Ledger, type Trade } from "../evidence.ts";

export const STARTING_CASH = "1000";

const getSignedShares = ({ side, shares }: Trade): Big => new Big(shares).times(side === "buy" ? 1 : -1);
const sum = (terms: Big[]): Big => terms.reduce((total, term) => total.plus(term), new Big(0));
const isSame = (a: Trade, b: Trade): boolean => a.symbol === b.symbol && getSignedShares(a).eq(getSignedShares(b));
const describeTrade = ({ side, shares, symbol }: Trade): string => `${side} ${shares} ${symbol}`;

export function* findImbalances({ ledgers }: Evidence): Generator<string> {
  for (const { subject, cash, holdings, trades } of ledgers) {
    const left = new Big(STARTING_CASH).minus(sum(trades.map((trade) => getSignedShares(trade).times(trade.price))));
    if (!left.eq(cash)) yield `${subject} has $${cash}, and their trades leave $${left}`;
    for (const symbol of new Set([...holdings, ...trades].map((entry) => entry.symbol))) {
      const held = holdings.find((holding) => holding.symbol === symbol)?.shares ?? 0;
      const traded = sum(trades.filter((trade) => trade.symbol === symbol).map(getSignedShares));
      if (!traded.eq(held)) yield `${subject} holds ${held} ${symbol}, and their trades leave ${traded}`;
    }
  }
}

export function* findWrongTrades({ ledgers }: Evidence): Generator<string> {
  for (const ledger of ledgers) {
    const { subject, orders, trades } = ledger;
    for (const order of orders) {
      const made = trades.filter((trade) => isSame(trade, order));
      const { min, max } = getExpectedTradeCount(ledger, order);
      if (made.length < min || made.length > max) {
        yield `${subject}: ${describeTrade(order)} (told: ${order.told}) is on record ${made.length} times`;
      }
      if (made.some(({ price }) => !new Big(price).eq(order.toldPrice ?? price))) {
        yield `${subject}: ${describeTrade(order)} is not on record at the $${order.toldPrice} that they were told`;
      }
    }
    for (const trade of trades) {
      if (!orders.some((order) => isSame(trade, order))) yield `${subject} never asked to ${describeTrade(trade)}`;
    }
  }
}

/** How often the order should appear among the recorded trades. A reset deletes the trades before it. */
function getExpectedTradeCount({ resets }: Ledger, order: Ledger["orders"][number]): { min: number; max: number } {
  const { min, max } = getExpectedRange(order.told);
  const mayBeGone = resets.some(({ told, to }) => told !== "refused" && to >= order.from);
  const isGone = resets.some(({ told, from }) => told === "done" && from >= order.to);
  return { min: mayBeGone ? 0 : min, max: isGone ? 0 : max };
}

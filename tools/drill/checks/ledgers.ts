import Big from "big.js";
import { type Deal, type Evidence, type Ledger, timesFor } from "../evidence.ts";

export const STARTING_CASH = "1000";

const signed = ({ side, shares }: Deal): Big => new Big(shares).times(side === "buy" ? 1 : -1);
const sum = (terms: Big[]): Big => terms.reduce((total, term) => total.plus(term), new Big(0));
const isSame = (a: Deal, b: Deal): boolean => a.symbol === b.symbol && signed(a).eq(signed(b));
const nameOf = ({ side, shares, symbol }: Deal): string => `${side} ${shares} ${symbol}`;

export function* imbalances({ ledgers }: Evidence): Generator<string> {
  for (const { subject, cash, holdings, trades } of ledgers) {
    const left = new Big(STARTING_CASH).minus(sum(trades.map((trade) => signed(trade).times(trade.price))));
    if (!left.eq(cash)) yield `${subject} has $${cash}, and their trades leave $${left}`;
    for (const symbol of new Set([...holdings, ...trades].map((entry) => entry.symbol))) {
      const held = holdings.find((holding) => holding.symbol === symbol)?.shares ?? 0;
      const traded = sum(trades.filter((trade) => trade.symbol === symbol).map(signed));
      if (!traded.eq(held)) yield `${subject} holds ${held} ${symbol}, and their trades leave ${traded}`;
    }
  }
}

export function* wrongTrades({ ledgers }: Evidence): Generator<string> {
  for (const ledger of ledgers) {
    const { subject, orders, trades } = ledger;
    for (const order of orders) {
      const made = trades.filter((trade) => isSame(trade, order));
      const { min, max } = timesOnRecord(ledger, order);
      if (made.length < min || made.length > max) {
        yield `${subject}: ${nameOf(order)} (told: ${order.told}) is on record ${made.length} times`;
      }
      if (made.some(({ price }) => !new Big(price).eq(order.toldPrice ?? price))) {
        yield `${subject}: ${nameOf(order)} is not on record at the $${order.toldPrice} that they were told`;
      }
    }
    for (const trade of trades) {
      if (!orders.some((order) => isSame(trade, order))) yield `${subject} never asked to ${nameOf(trade)}`;
    }
  }
}

/** How often the order should appear among the recorded trades. A reset deletes the trades before it. */
function timesOnRecord({ resets }: Ledger, order: Ledger["orders"][number]): { min: number; max: number } {
  const { min, max } = timesFor(order.told);
  const mayBeGone = resets.some(({ told, to }) => told !== "refused" && to >= order.from);
  const isGone = resets.some(({ told, from }) => told === "done" && from >= order.to);
  return { min: mayBeGone ? 0 : min, max: isGone ? 0 : max };
}

import Big from "big.js";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { computeShares, parseAmount, parseSymbol } from "./order.ts";

test.for([" aapl ", "$AAPL", "$ aapl", "ａａｐｌ"])("the symbol %j is AAPL", (text) => {
  expect(parseSymbol(text)).toBe("AAPL");
});

test.for(["", "$", "AAPL&token=x", "apple inc", "`A`", "A".repeat(16)])("%j is no symbol", (text) => {
  expect(() => parseSymbol(text)).toThrow("isn't a valid ticker symbol");
});

test.for([
  ["$1,000.50", { dollars: "1000.5" }],
  [" $ 250 ", { dollars: "250" }],
  ["250$", { dollars: "250" }],
  ["250 USD", { dollars: "250" }],
  ["2.5", { shares: "2.5" }],
  [".0001", { shares: "0.0001" }],
  ["2,5 Aktien", { shares: "2.5" }],
  ["1.000,50 $", { dollars: "1000.5" }],
  ["1,000 Shares", { shares: "1000" }],
])("the amount %j is %j", ([text, amount]) => {
  expect(JSON.stringify(parseAmount(text))).toBe(JSON.stringify(amount));
});

test.for([
  ["1,50,0", "comma"],
  ["0,500", "comma"],
  ["$1.000", "two decimal places"],
  ["0.00001", "four decimal places"],
  ["$0.00", "greater than zero"],
  ...["-1", "1e3", "NaN", ".", "1.2.3", "€5", "$5 shares", "9".repeat(13)].map((text) => [text, "Enter a number"]),
])("the amount %j is refused: %s", ([text, problem]) => {
  expect(() => parseAmount(text)).toThrow(problem);
});

test("an order in dollars gets the most shares that they pay for", async () => {
  const scaled = (max, scale) => fc.integer({ min: 1, max }).map((units) => new Big(units).div(scale));
  await fc.assert(
    fc.property(scaled(1e9, 100), scaled(2e9, 10_000), (dollars, price) => {
      fc.pre(dollars.gte(price.div(10_000)));
      const shares = computeShares({ dollars }, price);
      expect([shares.times(price).lte(dollars), shares.plus("0.0001").times(price).gt(dollars)]).toEqual([true, true]);
    }),
    { seed: 1 },
  );
});

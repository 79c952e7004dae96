import Big from "big.js";
import * as fc from "fast-check";
import { expect, test } from "../../../test/harness.ts";
import { connectStore, readImbalance } from "../../../test/support/ledger.ts";
import { buyShares, resetPortfolio, sellShares } from "./store/portfolios.ts";

const decimal = (max) => fc.integer({ min: 1, max: max * 10_000 }).map((units) => new Big(units).div(10_000));
const order = (act, shares) =>
  fc.record({ act: fc.constant(act), symbol: fc.constantFrom("A", "B"), shares, price: decimal(150) });
const step = fc.oneof(
  { weight: 5, arbitrary: order(buyShares, decimal(8)) },
  { weight: 4, arbitrary: order(sellShares, fc.oneof(decimal(4), fc.constant("all"))) },
  fc.constant("reset"),
);

test("after any trades, the ledger sums to the cash and to the shares", async ({ sandbox, guild }) => {
  const store = connectStore(sandbox, guild);
  const outcomes = new Set();
  let players = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 12 }), async (steps) => {
      const userId = String(++players);
      for (const next of steps) {
        if (next === "reset") await resetPortfolio(store, userId);
        else outcomes.add(`${next.act.name} ${"cash" in (await next.act(store, { ...next, userId }))}`);
        expect(await readImbalance(sandbox, guild, userId)).toMatchObject({ cashOff: 0, sharesOff: 0 });
      }
    }),
    { seed: 1, numRuns: 12 },
  );
  expect([...outcomes].sort()).toEqual(["buyShares false", "buyShares true", "sellShares false", "sellShares true"]);
});

test("Postgres itself forbids debt and shorting, and deletes all with the portfolio", async ({ sandbox, guild }) => {
  await buyShares(connectStore(sandbox, guild), { userId: "1", symbol: "A", shares: new Big(1), price: new Big(1) });
  const run = (statement) => sandbox.sql(`${statement} where guild_id = $1`, [guild.id]);
  await expect(run("update stock_portfolios set cash = -0.01")).rejects.toThrow("no_debt");
  await expect(run("update stock_holdings set shares = -1")).rejects.toThrow("no_shorting");
  await run("delete from stock_portfolios");
  expect([await run("select from stock_holdings"), await run("select from stock_trades")]).toEqual([[], []]);
});

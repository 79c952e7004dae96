import Big from "big.js";
import { buyShares, fetchPortfolio, resetPortfolio, sellShares } from "../../src/features/stocks/store/portfolios.ts";
import { expect, test } from "../harness.ts";
import { connectStore, readImbalance } from "../support/ledger.ts";

const fifty = (act) => Promise.all(Array.from({ length: 50 }, (_, index) => act(index)));
const filled = (outcomes) => outcomes.filter((outcome) => "cash" in outcome).length;

// The store is called from here, over ten connections, so that only Postgres stands between the trades.
test("50 trades at once on a real server neither create nor lose a cent", async ({ startSandbox, databaseUrl }) => {
  const sandbox = await startSandbox({ databaseUrl });
  const { guild } = sandbox;
  const store = connectStore(sandbox, guild);
  const order = (userId, shares, price) => ({ userId, symbol: "A", shares: new Big(shares), price: new Big(price) });
  const balanced = { cashOff: 0, sharesOff: 0 };

  // A slow ledger keeps each transaction open while others start.
  await sandbox.sql(`
    create function linger() returns trigger language plpgsql as 'begin perform pg_sleep(0.005); return new; end';
    create trigger linger before insert on stock_trades for each row execute function linger()`);

  expect(filled(await fifty(() => buyShares(store, order("1", 1, "33.3333"))))).toBe(30);
  expect(filled(await fifty(() => sellShares(store, order("1", 2, "33.3333"))))).toBe(15);
  expect(await fetchPortfolio(store, "1")).toEqual({ userId: "1", cash: new Big(1000), holdings: [] });

  // These race to open the portfolio, and each loser must be told what the winner left.
  const refused = (await fifty(() => buyShares(store, order("7", 1, 600)))).filter(({ available }) => available);
  expect(refused.map(({ available }) => available.toNumber())).toEqual(Array(49).fill(400));

  for (const userId of ["2", "3", "4", "5", "6"]) {
    await fifty(async (index) => {
      const price = new Big("41.0007").plus(index);
      if (index % 13 === 7) await resetPortfolio(store, userId);
      else if (index % 11 === 5) await sellShares(store, { ...order(userId, 1, price), shares: "all" });
      else if (index % 3 === 2) await sellShares(store, order(userId, "0.7501", price));
      else await buyShares(store, order(userId, "1.3333", price));
      // A reset would wipe out the evidence, so the books are checked after every step.
      expect(await readImbalance(sandbox, guild, userId)).toEqual(balanced);
    });
  }
});

import type { Person } from "../../sandbox/discord/index.ts";
import { STARTING_CASH } from "../checks/ledgers.ts";
import type { Ledger, Trade } from "../evidence.ts";
import { type Attempt, TRY_AGAIN } from "../journal.ts";
import { addMembers, describeMember, type Workload, type WorkloadContext } from "./workload.ts";

const SYMBOLS = ["AAPL", "KO"];

type Books = Pick<Ledger, "cash" | "holdings" | "trades">;

/** A single statement, so that it reads a consistent snapshot. */
const BOOKS = `
  select cash,
    (select coalesce(json_agg(json_build_object('symbol', symbol, 'shares', shares::text)), '[]')
     from stock_holdings where user_id = $1) as holdings,
    (select coalesce(json_agg(json_build_object(
       'side', side, 'symbol', symbol, 'shares', shares::text, 'price', price::text)), '[]')
     from stock_trades where user_id = $1) as trades
  from stock_portfolios where user_id = $1`;

/** Purchases, sales and resets, some of them at once by the same member. */
export async function trades({ sandbox, guild, journal }: WorkloadContext): Promise<Workload> {
  const traders = addMembers(guild, "trader", 3);
  const orders: { trader: Person; deal: Trade; attempt: Attempt }[] = [];
  const resets: { trader: Person; attempt: Attempt }[] = [];

  async function order(trader: Person, deal: Trade): Promise<void> {
    const { side, symbol, shares } = deal;
    const attempt = await journal.ask(
      `/stock ${side} by ${describeMember(trader)}`,
      { done: /^(Bought|Sold) / },
      (wait) => trader.run(`stock ${side}`, { symbol, amount: shares }, wait),
    );
    orders.push({ trader, deal, attempt });
  }

  async function reset(trader: Person): Promise<void> {
    const label = `/stock reset by ${describeMember(trader)}`;
    const { told, reply } = await journal.ask(label, { done: /is worth/ }, (wait) =>
      trader.run("stock reset", {}, wait),
    );
    if (told !== "done" || !reply) return;
    const reading = { done: /has been reset/, unsure: TRY_AGAIN };
    resets.push({
      trader,
      attempt: await journal.ask(`The button of ${label}`, reading, (wait) => reply.click("Reset", wait)),
    });
  }

  return {
    async step(random, serial): Promise<void> {
      const [trader, symbol] = [random.pick(traders), random.pick(SYMBOLS)];
      const buy = order(trader, { side: "buy", symbol, shares: (0.3 + serial / 10_000).toFixed(4) });
      const rest = random.oneIn(5)
        ? reset(trader)
        : order(trader, { side: "sell", symbol, shares: (0.1 + serial / 10_000).toFixed(4) });
      await Promise.all([buy, rest]);
    },
    async addEvidence(evidence): Promise<void> {
      for (const trader of traders) {
        const own = orders.filter((entry) => entry.trader === trader);
        const [books = { cash: STARTING_CASH, holdings: [], trades: [] }] = await sandbox.sql<Books>(BOOKS, [
          trader.id,
        ]);
        evidence.ledgers.push({
          ...books,
          subject: describeMember(trader),
          orders: own.map(({ deal, attempt: { from, to, told, text } }) => {
            return { ...deal, from, to, told, toldPrice: / at \$([\d.]+) for /.exec(text)?.[1] };
          }),
          resets: resets
            .filter((entry) => entry.trader === trader)
            .map(({ attempt: { from, to, told } }) => ({ from, to, told })),
        });
      }
    },
  };
}

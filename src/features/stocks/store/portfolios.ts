import Big from "big.js";
import { and, count, desc, eq, type SQL, sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { DatabaseContext, PageRange } from "edgewise";
import { totalRows } from "edgewise/storage";
import { holdings, portfolios, type Trade, trades } from "../schema.ts";
import { type Holding, type Portfolio, type Price, startingCash } from "../valuation.ts";

export interface Order<Shares = Big> {
  readonly userId: string;
  readonly symbol: string;
  readonly shares: Shares;
  readonly price: Big;
}

export interface Fill {
  readonly shares: Big;
  readonly total: Big;
  readonly profit: Big | undefined;
  /** The member's balance after the trade. */
  readonly cash: Big;
}

/** An order that was not filled. `available` is the cash or shares that the member has. */
export interface Shortfall {
  readonly available: Big;
}

type Outcome = Record<"available" | "shares" | "total" | "profit" | "cash", string | null>;

/** A condition that works on all three tables. */
const ownedBy = ({ guildId }: DatabaseContext, userId: string): SQL =>
  sql`guild_id = ${guildId} and user_id = ${userId}`;
const decimal = (value: Big): SQL => sql`${value.toFixed()}::numeric`;

/**
 * Creates the portfolio if needed, and locks its row until the batch ends. This is a separate statement because each
 * statement sees only what was committed before it began, so the next one sees everything that the lock's previous
 * holder wrote.
 */
function lockPortfolio(
  { db, guildId }: DatabaseContext,
  userId: string,
  cash: SQL = sql`${portfolios.cash}`,
): BatchItem<"pg"> {
  return db
    .insert(portfolios)
    .values({ guildId, userId, cash: startingCash.toFixed() })
    .onConflictDoUpdate({ target: [portfolios.guildId, portfolios.userId], set: { cash } });
}

function parseOutcome({ available, shares, total, profit, cash }: Partial<Outcome> = {}): Fill | Shortfall {
  if (!shares || !total || !cash) return { available: new Big(available ?? 0) };
  const realized = profit ? new Big(profit) : undefined;
  return { shares: new Big(shares), total: new Big(total), profit: realized, cash: new Big(cash) };
}

/** Needs no `lockPortfolio`, because `for update` and `on conflict` both see the latest committed version of a row. */
export async function buyShares(store: DatabaseContext, order: Order): Promise<Fill | Shortfall> {
  const { userId, symbol, shares, price } = order;
  const total = shares.times(price);
  const { rows } = await store.db.execute<Outcome>(sql`
    with wanted as (
      select ${store.guildId}::text as guild_id, ${userId}::text as user_id, ${symbol}::text as symbol,
        ${decimal(shares)} as shares, ${decimal(price)} as price, ${decimal(total)} as total,
        coalesce((select cash from ${portfolios} where ${ownedBy(store, userId)} for update), ${decimal(startingCash)})
          as available
    ), paid as (
      insert into ${portfolios} as account (guild_id, user_id, cash)
      select guild_id, user_id, available - total from wanted where available >= total
      on conflict (guild_id, user_id) do update set cash = account.cash - ${decimal(total)}
      where account.cash >= ${decimal(total)}
      returning cash
    ), added as (
      insert into ${holdings} as held (guild_id, user_id, symbol, shares, average_cost)
      select guild_id, user_id, symbol, shares, price from wanted, paid
      on conflict (guild_id, user_id, symbol) do update set
        shares = held.shares + excluded.shares,
        average_cost = (held.average_cost * held.shares + ${decimal(total)}) / (held.shares + excluded.shares)
    ), recorded as (
      insert into ${trades} (guild_id, user_id, symbol, side, shares, price, total)
      select guild_id, user_id, symbol, 'buy', shares, price, total from wanted, paid
    )
    select available, shares, total, cash from wanted left join paid on true`);
  const outcome = parseOutcome(rows[0]);
  // A concurrent first trade created the portfolio, so this one saw an outdated balance. Try again.
  return "available" in outcome && outcome.available.gte(total) ? buyShares(store, order) : outcome;
}

export async function sellShares(store: DatabaseContext, order: Order<Big | "all">): Promise<Fill | Shortfall> {
  const { userId, symbol } = order;
  const owned = ownedBy(store, userId);
  const holding = sql`${owned} and symbol = ${symbol}`;
  const wanted = order.shares === "all" ? sql`shares` : decimal(order.shares);
  const price = decimal(order.price);
  const statement = sql`
    with held as (
      select *, ${wanted} as sold from ${holdings} where ${holding}
    ), emptied as (
      delete from ${holdings} where ${holding} and shares = ${wanted}
    ), reduced as (
      update ${holdings} set shares = shares - ${wanted} where ${holding} and shares > ${wanted}
    ), recorded as (
      insert into ${trades} (guild_id, user_id, symbol, side, shares, price, total, profit)
      select guild_id, user_id, symbol, 'sell', sold, ${price}, sold * ${price}, sold * (${price} - average_cost)
      from held where sold <= shares
      returning shares, total, profit
    ), paid as (
      update ${portfolios} set cash = cash + recorded.total from recorded where ${owned} returning cash
    )
    select held.shares as available, recorded.*, paid.cash from held left join recorded on true left join paid on true`;
  const [, { rows }] = await store.db.batch([lockPortfolio(store, userId), store.db.execute<Outcome>(statement)]);
  return parseOutcome(rows[0]);
}

export async function resetPortfolio(store: DatabaseContext, userId: string): Promise<void> {
  const { db } = store;
  await db.batch([
    lockPortfolio(store, userId, decimal(startingCash)),
    db.delete(holdings).where(ownedBy(store, userId)),
    db.delete(trades).where(ownedBy(store, userId)),
  ]);
}

/** Does not create a portfolio. Someone who has never traded is shown with the starting cash. */
export async function fetchPortfolio(store: DatabaseContext, userId: string): Promise<Portfolio> {
  const [found] = await fetchPortfolios(store, sql`array[${userId}::text]`);
  return found ?? { userId, cash: startingCash, holdings: [] };
}

/** Returns every symbol that someone in the server holds, and the number of portfolios. */
export async function fetchMarketSummary({
  db,
  guildId,
}: DatabaseContext): Promise<{ symbols: { symbol: string }[]; traders: number }> {
  const [symbols, [counted]] = await db.batch([
    db.selectDistinct({ symbol: holdings.symbol }).from(holdings).where(eq(holdings.guildId, guildId)),
    db.select({ traders: count() }).from(portfolios).where(eq(portfolios.guildId, guildId)),
  ]);
  return { symbols, traders: counted?.traders ?? 0 };
}

/** Ranks in Postgres by the same formula as `valuate`, because a large server's portfolios would not fit in memory. */
export function fetchRichestPortfolios(
  store: DatabaseContext,
  prices: ReadonlyMap<string, Price>,
  { offset, limit }: PageRange,
): Promise<Portfolio[]> {
  const quoted = JSON.stringify([...prices].map(([symbol, { price }]) => ({ symbol, price: price.toFixed() })));
  const page = sql`array(
    select user_id from ${portfolios} left join ${holdings} using (guild_id, user_id)
    left join json_to_recordset(${quoted}) as quoted (symbol text, price numeric) using (symbol)
    where guild_id = ${store.guildId} group by user_id, cash
    order by cash + coalesce(sum(shares * coalesce(price, average_cost)), 0) desc, user_id
    limit ${limit} offset ${offset})`;
  return fetchPortfolios(store, page);
}

/** `userIds` is an SQL array. The result is in the same order. */
async function fetchPortfolios({ db, guildId }: DatabaseContext, userIds: SQL): Promise<Portfolio[]> {
  const rows = await db
    .select({
      userId: portfolios.userId,
      cash: portfolios.cash,
      holding: { symbol: holdings.symbol, shares: holdings.shares, averageCost: holdings.averageCost },
    })
    .from(portfolios)
    .innerJoin(sql`unnest(${userIds}) with ordinality as chosen (id, place)`, eq(portfolios.userId, sql`chosen.id`))
    .leftJoin(holdings, and(eq(holdings.guildId, portfolios.guildId), eq(holdings.userId, portfolios.userId)))
    .where(eq(portfolios.guildId, guildId))
    .orderBy(sql`chosen.place`, holdings.symbol);
  const found = new Map<string, Portfolio & { holdings: Holding[] }>();
  for (const { userId, cash, holding } of rows) {
    const portfolio = found.get(userId) ?? { userId, cash: new Big(cash), holdings: [] };
    found.set(userId, portfolio);
    if (!holding) continue;
    portfolio.holdings.push({ ...holding, shares: new Big(holding.shares), averageCost: new Big(holding.averageCost) });
  }
  return [...found.values()];
}

/** Newest first. */
export async function fetchTrades(
  store: DatabaseContext,
  userId: string,
  { offset, limit }: PageRange,
): Promise<{ trades: Trade[]; total: number }> {
  const rows = await store.db
    .select({ entry: trades, total: totalRows })
    .from(trades)
    .where(ownedBy(store, userId))
    .orderBy(desc(trades.createdAt), desc(trades.id))
    .limit(limit)
    .offset(offset);
  return { trades: rows.map(({ entry }) => entry), total: rows[0]?.total ?? 0 };
}

import { sql } from "drizzle-orm";
import type { DatabaseContext } from "edgewise";
import { decimals } from "../order.ts";
import { holdings, portfolios, trades } from "../schema.ts";
import type { Split } from "../split.ts";

/**
 * Multiplies the shares that each member held when the split took effect, keeping their total cost, and returns how
 * many portfolios changed. Shares bought since then are unaffected, and members are compensated for shares sold since.
 */
export async function applySplit({ db, guildId }: DatabaseContext, { symbol, date, to, from }: Split): Promise<number> {
  const ofStock = sql`guild_id = ${guildId} and symbol = ${symbol}`;
  const opening = sql`((${date}::date + time '09:30') at time zone 'America/New_York')`;
  const statement = sql`
    with later as (
      select user_id, sum(case side when 'sell' then -shares else shares end) as bought
      from ${trades} where ${ofStock} and created_at >= ${opening} group by user_id
    ), positions as (
      select user_id, coalesce(shares, 0) as shares, coalesce(shares * average_cost, 0) as cost,
        coalesce(shares, 0) - coalesce(bought, 0) as held_then
      from (select * from ${holdings} where ${ofStock}) held full join later using (user_id)
    ), changes as (
      select *, greatest(-shares, round(held_then * ${to}::int / ${from}::int, ${decimals}::int) - held_then) as added
      from positions
      -- The same split, entered again with a date that is a few days off, must not apply twice.
      where held_then > 0 and user_id not in (
        select user_id from ${trades} where ${ofStock} and side = 'split' and created_at > ${opening} - interval '7 days'
      )
    ), emptied as (
      delete from ${holdings} where ${ofStock} and user_id in (select user_id from changes where shares + added = 0)
    ), adjusted as (
      insert into ${holdings} (guild_id, user_id, symbol, shares, average_cost)
      select ${guildId}, user_id, ${symbol}, shares + added, cost / (shares + added) from changes where shares + added > 0
      on conflict (guild_id, user_id, symbol) do update set shares = excluded.shares, average_cost = excluded.average_cost
    ), recorded as (
      insert into ${trades} (guild_id, user_id, symbol, side, shares, price, total, created_at)
      select ${guildId}, user_id, ${symbol}, 'split', added, 0, 0, ${opening} from changes
    )
    select count(*)::int as count from changes where added <> 0`;
  // Every trade locks its portfolio too, so none can run in between.
  const lock = db.execute(sql`
    select count(*) from (select from ${portfolios} where guild_id = ${guildId} order by user_id for update) locked`);
  const [, { rows }] = await db.batch([lock, db.execute<{ count: number }>(statement)]);
  return rows[0]?.count ?? 0;
}

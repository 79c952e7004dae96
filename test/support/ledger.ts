import type { Database } from "edgewise/storage";
import { parseConfig } from "../../src/platform/config.ts";
import { connectDatabase } from "../../src/platform/database/client.ts";
import type { Guild } from "../../tools/sandbox/discord/index.ts";
import type { Sandbox } from "../../tools/sandbox/index.ts";

/** The Worker's own driver, for calling a feature's store with no guild object in between. */
export function connectStore(sandbox: Sandbox, guild: Guild): { db: Database; guildId: string } {
  return { db: connectDatabase(parseConfig(sandbox.variables)), guildId: guild.id };
}

/** How much a portfolio differs from the sum of its trades. One statement reads both, so that they are consistent. */
export async function readImbalance(sandbox: Sandbox, guild: Guild, userId: string): Promise<unknown> {
  const [books] = await sandbox.sql(
    `with ledger as (
       select *, case side when 'buy' then 1 else -1 end as sign from stock_trades where guild_id = $1 and user_id = $2
     ), differences as (
       select sum(shares) as shares from (
         select symbol, sign * shares as shares from ledger
         union all select symbol, -shares from stock_holdings where guild_id = $1 and user_id = $2
       ) parts group by symbol
     )
     select
       (cash - 1000 + (select coalesce(sum(sign * shares * price), 0) from ledger))::float8 as "cashOff",
       (select coalesce(sum(abs(shares)), 0) from differences)::float8 as "sharesOff"
     from stock_portfolios where guild_id = $1 and user_id = $2`,
    [guild.id, userId],
  );
  return books;
}

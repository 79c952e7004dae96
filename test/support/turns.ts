import { setTimeout as sleep } from "node:timers/promises";
import { hour } from "../../src/framework/index.ts";
import { getNextFlushTime } from "../../src/host/flush-time.ts";
import type { Discord, Guild } from "../../tools/sandbox/discord/index.ts";
import type { Sandbox } from "../../tools/sandbox/index.ts";

/** Longer than most tests take. */
const MARGIN_MS = 15_000;

/** On every hour the date changes in some time zone, and no test should straddle that. */
export async function clearOfTheHour(): Promise<void> {
  const left = hour - (Date.now() % hour);
  if (left < MARGIN_MS) await sleep(left + 100);
}

/** A server whose hourly flush of counters, just after the hour, will not come in the middle of its test. */
export function createQuietGuild(discord: Discord): Guild {
  const guild = discord.createGuild();
  return getNextFlushTime(guild.id) - Date.now() > MARGIN_MS ? guild : createQuietGuild(discord);
}

/**
 * Hands a shared sandbox to the next test. The servers of earlier tests still have timers, whose queries must be
 * neither counted as this test's nor hit by its faults, and rows, for which its cron ticks must plan no work.
 */
export function takeTurn(sandbox: Sandbox): Sandbox {
  const earlier = new Set(sandbox.discord.guilds.keys());
  earlier.delete(sandbox.guild.id);
  sandbox.bridge.overlook(earlier);
  sandbox.discord.rateLimits.reset();
  return {
    ...sandbox,
    async cron(at): Promise<string> {
      await deleteRowsOf(sandbox, [...earlier]);
      return sandbox.cron(at);
    },
  };
}

/** One statement, so that the order of foreign keys does not matter. */
async function deleteRowsOf({ sql }: Sandbox, guildIds: string[]): Promise<void> {
  const tables = await sql<{ name: string }>(
    "select table_name as name from information_schema.columns where table_schema = 'public' and column_name = 'guild_id'",
  );
  const deletions = tables.map(({ name }, index) => `d${index} as (delete from "${name}" where guild_id = any($1))`);
  await sql(`with ${deletions.join(", ")} select`, [guildIds]);
}

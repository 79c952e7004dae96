import type { PlanContext } from "../framework/context.ts";
import { reportFailure, tryOrLog } from "../framework/errors/failure.ts";
import { getDeletionTime, listRemovedServers } from "../framework/removal/registry.ts";
import { unwrapResult } from "../framework/requests/procedure.ts";
import { fetchAllServerIds } from "../framework/servers.ts";
import { selectServerIds } from "../platform/database/server-rows.ts";
import type { Env } from "./env.ts";
import { getStub } from "./stubs.ts";

/** 5,000 servers. The Free plan allows a tick 50 subrequests, and the plans need the rest. */
const maxPages = 25;
/** Each check takes a call to an object and one to Discord. The rest wait for the next tick. */
const maxChecks = 200;
const checksAtOnce = 10;
const maxDeletions = 20;

/** How many Postgres rows were deleted, or why nothing was. */
export type Deletion = { readonly rows: number } | { readonly refused: "still-a-member" | "wrong-token" };

/** Cron's step before planning. Returns the servers that plans should skip, and never fails the tick. */
export async function reviewRemovedServers(ctx: PlanContext, env: Env): Promise<Set<string>> {
  await tryOrLog(ctx, compareWithDiscord(ctx, env));
  try {
    const removed = await listRemovedServers.call(ctx, undefined);
    const expired = removed.filter((server) => (getDeletionTime(ctx.config, server) ?? Infinity) <= Date.now());
    const deletions = expired.slice(0, maxDeletions).map(({ id }) => tryOrLog(ctx, deleteServerData(env, id)));
    await Promise.all(deletions);
    return new Set(removed.map(({ id }) => id));
  } catch (error) {
    // Planning for a removed server does no harm, since its object pauses the jobs.
    reportFailure(ctx, error);
    return new Set();
  }
}

/** Deletes a server's Postgres rows and object storage, unless Discord says that the bot is still in it. */
export async function deleteServerData(env: Env, guildId: string): Promise<Deletion> {
  return unwrapResult(await getStub(env, "GUILD", guildId).deleteData());
}

/** The listing only selects which servers to check. Each confirms with Discord, so a stale listing does no harm. */
async function compareWithDiscord(ctx: PlanContext, env: Env): Promise<void> {
  const joined = await fetchAllServerIds(ctx, maxPages);
  if (!joined) return ctx.log.warn("The bot is in too many servers for cron to notice a removal");
  const removed = new Set((await listRemovedServers.call(ctx, undefined)).map(({ id }) => id));
  const withData = new Set(await selectServerIds(ctx.db, ctx.bot.serverTables));
  const changed = [...removed.intersection(joined), ...withData.difference(joined).difference(removed)];
  const check = async (id: string): Promise<boolean> => unwrapResult(await getStub(env, "GUILD", id).checkMembership());
  for (let start = 0; start < Math.min(changed.length, maxChecks); start += checksAtOnce) {
    await Promise.all(changed.slice(start, start + checksAtOnce).map((id) => tryOrLog(ctx, check(id))));
  }
}

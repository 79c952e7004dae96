import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { awaitAll } from "../../platform/await-all.ts";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { LinkEvent } from "../../platform/link/protocol.ts";
import type { GuildContext } from "../context.ts";
import type { ScheduledJob } from "../services/timers.ts";
import { localMap, localValue } from "../storage/local.ts";
import { addRemovedServer, forgetRemovedServer } from "./registry.ts";

/** Set while the bot is not in this server: when it was removed, or `"deleted"` once the server's data is gone too. */
const removal = localValue<number | "deleted">("bot-removed");
const pausedJobs = localMap<ScheduledJob>("paused-jobs");

const lockName = "membership";

export function isRemoved(ctx: GuildContext): boolean {
  return removal.get(ctx) !== undefined;
}

/** Stores a job that came due after the removal, to run if the bot is added again. Its timer is no longer needed. */
export function pauseJob(ctx: GuildContext, scheduled: ScheduledJob): void {
  if (removal.get(ctx) === "deleted") return;
  pausedJobs.set(ctx, `${scheduled.job}/${scheduled.key}`, scheduled);
  ctx.log.info("Job paused");
}

/** Asks Discord whether the bot is in this server, and pauses or resumes its jobs. Throws if Discord cannot say. */
export function checkMembership(ctx: GuildContext): Promise<boolean> {
  return ctx.lock(lockName, async () => {
    const server = await ignoreDiscordErrors(
      ctx.discord.guilds.get(ctx.guildId),
      Code.UnknownGuild,
      Code.MissingAccess,
    );
    await (server ? markPresent(ctx) : markRemoved(ctx));
    return server !== undefined;
  });
}

/** Acts on the last event that tells whether the bot is in the server. Returns no promise if there is none. */
export function followMembership(ctx: GuildContext, events: readonly LinkEvent[]): Promise<void> | undefined {
  // A `catchUp` with voice states is Discord's GUILD_CREATE, which it also sends when the bot is added.
  const last = events.findLast(({ kind, data }) => kind === "botRemove" || (kind === "catchUp" && data.voiceStates));
  if (!last) return undefined;
  return ctx.lock(lockName, async () => {
    if (last.kind === "botRemove") await markRemoved(ctx);
    else if (isRemoved(ctx) || pausedJobs.entries(ctx).length > 0) await markPresent(ctx);
  });
}

/** Leaves a marker in the otherwise empty object, so that timers which are still armed do nothing. */
export function markDeleted(ctx: GuildContext): Promise<void> {
  removal.set(ctx, "deleted");
  return forgetRemovedServer.call(ctx, ctx.guildId);
}

async function markRemoved(ctx: GuildContext): Promise<void> {
  const known = removal.get(ctx);
  // Data that turns up after a deletion, as from a restored backup, is kept for the full period again.
  const removedAt = typeof known === "number" ? known : Date.now();
  if (removedAt !== known) {
    removal.set(ctx, removedAt);
    ctx.log.info("The bot was removed from this server");
  }
  await addRemovedServer.call(ctx, { id: ctx.guildId, removedAt });
}

/** The server leaves the registry last, so that cron repeats a resumption that failed halfway. */
async function markPresent(ctx: GuildContext): Promise<void> {
  if (isRemoved(ctx)) ctx.log.info("The bot was added to this server again");
  removal.delete(ctx);
  await awaitAll(
    pausedJobs.entries(ctx).map(async ([key, scheduled]) => {
      await ctx.timers.arm(scheduled);
      pausedJobs.delete(ctx, key);
    }),
  );
  await forgetRemovedServer.call(ctx, ctx.guildId);
}

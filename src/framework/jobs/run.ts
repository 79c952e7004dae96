import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type DiscordBlock, hasDiscordCode, isDiscordBlock } from "../../platform/discord/errors.ts";
import type { GuildContext } from "../context.ts";
import { reportFailure, tryOrLog } from "../errors/failure.ts";
import { probeDiscord } from "../health/discord.ts";
import { loadGuild } from "../load-guild.ts";
import { checkMembership, isRemoved, pauseJob } from "../removal/membership.ts";
import type { ScheduledJob } from "../services/timers.ts";
import { withServerLocale } from "../settings/language.ts";
import type { JobContext, JobOutcome } from "./job.ts";

/** Runs one attempt at a job, and tells its timer what to do next. */
export async function runJob(guild: GuildContext, order: ScheduledJob, attempt: number): Promise<JobOutcome> {
  const ctx = { ...guild, attempt, log: guild.log.with({ job: order.job, key: order.key, attempt }) };
  try {
    // After a rollback the job may be unknown for a while; the retries bridge that.
    const declared = ctx.bot.jobs.get(order.job);
    if (!declared) throw new Error(`No feature declares the job ${order.job}`);
    const heldBack = declared.runsWhileBlocked ? undefined : await holdBack(ctx, order);
    if (heldBack) return heldBack;
    await loadGuild(ctx);
    const next = await declared.run(withServerLocale(ctx), JSON.parse(order.payload));
    ctx.log.info("Job done");
    ctx.tally.add({ kind: "job", name: order.job, outcome: "done" });
    return { failed: false, nextDueAt: next instanceof Date ? next.getTime() : undefined };
  } catch (error) {
    ctx.log.warn("Job failed", { reason: reportFailure(ctx, error) });
    ctx.tally.add({ kind: "job", name: order.job, outcome: "failed" });
    if (isDiscordBlock(error)) return postpone(ctx, error.block);
    // Without a companion this is the first sign that the bot was removed. If it was, the retry is paused.
    if (hasDiscordCode(error, Code.UnknownGuild)) await tryOrLog(ctx, checkMembership(ctx));
    return { failed: true };
  }
}

/** Keeps a job that is bound to fail from starting, so that it neither wakes Postgres nor uses up its own retries. */
async function holdBack(ctx: JobContext, order: ScheduledJob): Promise<JobOutcome | undefined> {
  if (isRemoved(ctx)) {
    pauseJob(ctx, order);
    return { failed: false };
  }
  // Under a lock, so that the jobs which come due together share one probe.
  const block = await ctx.lock("discord-probe", async () =>
    (await ctx.discordBlocks.isInDoubt()) ? probeDiscord(ctx) : undefined,
  );
  return block && postpone(ctx, block);
}

/** Not a failed attempt, so a job outlasts a block of any length. */
function postpone({ log }: JobContext, { reason, until }: DiscordBlock): JobOutcome {
  log.info("Job postponed", { reason, until });
  return { failed: false, nextDueAt: until };
}

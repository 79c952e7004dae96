import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type DiscordBlock, hasDiscordCode, isDiscordBlock } from "../../platform/discord/errors.ts";
import type { GuildContext } from "../context.ts";
import { reportFailure, tryOrLog } from "../errors/failure.ts";
import { markTransient } from "../errors/transient.ts";
import { probeDiscord } from "../health/discord.ts";
import { loadGuild } from "../load-guild.ts";
import { checkMembership, isRemoved, pauseJob } from "../removal/membership.ts";
import type { ScheduledJob } from "../services/timers.ts";
import { withServerLocale } from "../settings/language.ts";
import { hour } from "../text/duration.ts";
import { Continuation, type Job, type JobOutcome } from "./job.ts";
import { computeBackoff, isStuck, type JobFailure, type RetryPolicy, willRetry } from "./retry.ts";
import { StoredRun } from "./stored-run.ts";
import { reportStuck, stuckJobs } from "./stuck.ts";

/** How long a job stays in `/status` after it should have been retried. By then cron has restarted it, if it can. */
const stuckEntryGrace = 2 * hour;

/** Runs one attempt at a job, and tells its timer what to do next. */
export function runJob(guild: GuildContext, scheduled: ScheduledJob, attempt: number): Promise<JobOutcome> {
  const stored = new StoredRun(guild, scheduled);
  return stored.runAttempt(() => new Attempt(guild, scheduled, stored, attempt).run());
}

class Attempt {
  readonly #scheduled: ScheduledJob;
  readonly #number: number;
  readonly #job: Job | undefined;
  readonly #retry: RetryPolicy<unknown>;
  readonly #stored: StoredRun;
  /** Switches to the server's language once its settings are loaded. */
  #ctx: GuildContext;

  constructor(guild: GuildContext, scheduled: ScheduledJob, stored: StoredRun, attempt: number) {
    const { job, key } = scheduled;
    this.#ctx = { ...guild, log: guild.log.with({ job, key, attempt }) };
    this.#scheduled = scheduled;
    this.#number = attempt;
    this.#job = guild.bot.jobs.get(job);
    // Staff can do nothing about a job that no feature declares.
    this.#retry = this.#job ? (this.#job.retry ?? {}) : { alertAfter: false };
    this.#stored = stored;
  }

  async run(): Promise<JobOutcome> {
    try {
      return this.#stored.findOutcome() ?? (await this.#start());
    } catch (error) {
      const ctx = this.#ctx;
      const problem = reportFailure(ctx, error);
      ctx.log.warn("Job failed", { reason: problem });
      ctx.tally.add({ kind: "job", name: this.#scheduled.job, outcome: "failed" });
      if (isDiscordBlock(error)) return this.#postpone(error.block);
      // Without a companion this is the first sign that the bot was removed. If it was, the retry is paused.
      if (hasDiscordCode(error, Code.UnknownGuild)) await tryOrLog(ctx, checkMembership(ctx));
      return this.#handleFailure({ error, problem, attempt: this.#number, wasInterrupted: false }, Date.now());
    }
  }

  async #start(): Promise<JobOutcome> {
    const job = this.#job;
    // After a rollback the job may be unknown for a while. The retries bridge that time.
    if (!job) throw new Error(`No feature declares the job ${this.#scheduled.job}`);
    const heldBack = job.runsWhileBlocked ? undefined : await this.#holdBack();
    if (heldBack) return heldBack;
    await loadGuild(this.#ctx);
    this.#ctx = withServerLocale(this.#ctx);
    return (await this.#handleInterruption()) ?? (await this.#work(job));
  }

  async #work(job: Job): Promise<JobOutcome> {
    const ctx = this.#ctx;
    const next = await job.run(this.#stored.buildContext(ctx, this.#retry, this.#number), this.#payload);
    ctx.log.info("Job done");
    ctx.tally.add({ kind: "job", name: job.name, outcome: "done" });
    if (stuckJobs.get(ctx, this.#stored.key)) stuckJobs.delete(ctx, this.#stored.key);
    if (next instanceof Continuation) {
      this.#stored.keepUntil(next.at);
      return { failed: false, nextDueAt: next.at, resumes: "run" };
    }
    return this.#stored.finish({ failed: false, nextDueAt: next instanceof Date ? next.getTime() : undefined });
  }

  /** Keeps a job that is bound to fail from starting, so that it neither wakes Postgres nor uses up its attempts. */
  async #holdBack(): Promise<JobOutcome | undefined> {
    const ctx = this.#ctx;
    if (isRemoved(ctx)) {
      pauseJob(ctx, { ...this.#scheduled, interruptedAt: undefined });
      return { failed: false };
    }
    // Under a lock, so that jobs which come due together share one probe.
    const block = await ctx.lock("discord-probe", async () =>
      (await ctx.discordBlocks.isInDoubt()) ? probeDiscord(ctx) : undefined,
    );
    return block && this.#postpone(block);
  }

  /** This is not a failed attempt, so a job outlasts a block of any length. */
  #postpone({ reason, until }: DiscordBlock): JobOutcome {
    this.#ctx.log.info("Job postponed", { reason, until });
    return { failed: false, nextDueAt: until, resumes: "attempt" };
  }

  /** Applies the retry policy to a previous attempt that crashed. Returns nothing if this attempt can go ahead. */
  async #handleInterruption(): Promise<JobOutcome | undefined> {
    const { interruptedAt } = this.#scheduled;
    if (interruptedAt === undefined) return undefined;
    const error = markTransient(new Error("The job was interrupted"));
    const problem = this.#ctx.t("I keep getting interrupted before I can finish.");
    const failure = { error, problem, attempt: this.#number - 1, wasInterrupted: true };
    const outcome = await this.#handleFailure(failure, interruptedAt);
    if (!outcome.failed || outcome.retryAt === undefined) return outcome;
    return outcome.retryAt > Date.now() ? { failed: false, nextDueAt: outcome.retryAt, resumes: "attempt" } : undefined;
  }

  async #handleFailure(failure: JobFailure, failedAt: number): Promise<JobOutcome> {
    const retryAt = failedAt + computeBackoff(failure.attempt, this.#retry.backoff);
    if (isStuck(this.#retry, failure)) await this.#markStuck(failure, retryAt);
    if (willRetry(this.#retry, failure.attempt, failure.error)) return { failed: true, retryAt };

    const ctx = this.#ctx;
    try {
      await this.#retry.onGiveUp?.(ctx, this.#payload, failure);
    } catch (error) {
      reportFailure(ctx, error);
      return { failed: true };
    }
    // A job that sets its own limits expects to reach them sometimes.
    const isExpected = this.#retry.attempts !== undefined || this.#retry.shouldRetry !== undefined;
    ctx.log[isExpected ? "warn" : "error"]("Job given up");
    return this.#stored.finish({ failed: false });
  }

  async #markStuck(failure: JobFailure, retryAt: number): Promise<void> {
    const ctx = this.#ctx;
    const { job } = this.#scheduled;
    const { key, runId } = this.#stored;
    const earlier = stuckJobs.get(ctx, key);
    const isAlerted =
      (earlier?.runId === runId && earlier.isAlerted) ||
      (await reportStuck(ctx, { name: job, retry: this.#retry }, this.#payload, failure));
    const lifetime = Math.max(0, retryAt - Date.now()) + stuckEntryGrace;
    stuckJobs.set(ctx, key, { job, runId, problem: failure.problem, isAlerted }, lifetime);
  }

  get #payload(): unknown {
    return JSON.parse(this.#scheduled.payload);
  }
}

import * as z from "zod";
import type { Awaitable, GuildContext, PlanContext } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import type { ScheduledJob, TimerAddress } from "../services/timers.ts";
import { second } from "../text/duration.ts";
import type { RetryPolicy } from "./retry.ts";
import type { RunStep } from "./steps.ts";
import { StoredRun } from "./stored-run.ts";

/** Tells a job's timer what to do after an attempt. */
export type JobOutcome =
  | {
      readonly failed: true;
      /** Without it, the timer applies the default retry policy. */
      readonly retryAt?: number;
    }
  | {
      readonly failed: false;
      readonly nextDueAt?: number;
      /** What carries on at `nextDueAt`: the run with its steps, or this very attempt. Without it, a new run starts. */
      readonly resumes?: "run" | "attempt";
    };

/** The context of one run of a job. */
export interface JobContext extends GuildContext {
  /** 1 on the first attempt. In a work queue, it counts the attempts at the current key. */
  readonly attempt: number;
  /**
   * Runs `work` and remembers its result, so that a later attempt of the same run gets the result without running it
   * again. The name must be unique within the run, and the result must be JSON. Each step writes one row.
   *
   * @example
   * const channelId = await ctx.step("create channel", async () => (await createChannel(ctx)).id);
   * await ctx.step("send email", () => sendEmail(ctx, channelId), { atMostOnce: true });
   */
  readonly step: RunStep;
  /**
   * How many more calls to Discord, Postgres and external services fit in this invocation on Cloudflare's Free plan.
   *
   * @example
   * if (ctx.callsLeft() < 10) return continueJob();
   */
  callsLeft(): number;
  /** Whether throwing this error now would lead to another attempt. If not, the job may prefer to handle it. */
  willRetry(error: unknown): boolean;
}

/** What `continueJob` returns, to have the job run again. */
export class Continuation {
  readonly at: number;

  constructor(at: Date) {
    this.at = at.getTime();
  }
}

/**
 * Return this from a job to continue the same run in a fresh invocation, at once or at the given time. The job starts
 * again from the top, with its finished steps remembered and with a new call budget.
 */
export function continueJob(at: Date = new Date()): Continuation {
  return new Continuation(at);
}

interface PlannedRun<Payload> {
  readonly guildId: string;
  readonly payload: Payload;
  readonly dueAt: Date;
}

export interface JobDeclaration<Payload> {
  /** Armed timers store the name, so it must never change. */
  readonly name: string;
  /** Leave it out if the job needs no input, and schedule the job with `{}`. */
  readonly payload: z.ZodType<Payload>;
  /** Payloads with the same key share one timer. Without it, the job has one timer per server. */
  key?(payload: Payload): string;
  /**
   * Starts on time even while Discord blocks the bot, or the bot is not in the server. For work that needs no bot token,
   * such as answering an interaction, and for work that is better lost than done hours late.
   */
  readonly runsWhileBlocked?: boolean;
  /** By default, any error is retried for about a day, and the server's staff are alerted after about 9 minutes. */
  readonly retry?: RetryPolicy<NoInfer<Payload>>;
  /** Lists the runs that Postgres says are due by `ctx.until`. Cron arms them, so a lost timer loses no work. */
  plan?(ctx: PlanContext): Promise<PlannedRun<Payload>[]>;
  /**
   * Runs at least once, even while the feature is off, so it must be idempotent or use `ctx.step`.
   * Throw to be retried, return a time to start a new run then, or return `continueJob()` to continue this one.
   */
  run(ctx: JobContext, payload: Payload): Awaitable<Date | Continuation | undefined> | Awaitable<void>;
}

type JobWithoutPayload<Payload> = Omit<JobDeclaration<Payload>, "payload">;

type Scheduler = Pick<GuildContext, "guildId" | "timers">;

/** A declared job. List it under `jobs` in the manifest. */
export interface Job<Payload = unknown> {
  readonly name: string;
  readonly runsWhileBlocked?: boolean;
  readonly retry?: RetryPolicy<unknown>;
  /** Starts a new run at that time, or at once. It replaces any pending run with the same key. */
  schedule(ctx: Scheduler, payload: Payload, dueAt?: Date): Promise<void>;
  /**
   * Schedules a run, and does its first part in the current invocation, as a command does to reply with the result.
   * The job starts when `work` has finished or crashed, and shares its steps.
   */
  startInline<T>(ctx: GuildContext, payload: Payload, work: (ctx: JobContext) => Promise<T>): Promise<T>;
  cancel(ctx: Scheduler, payload: Payload): Promise<void>;
  plan(ctx: PlanContext): Promise<ScheduledJob[]>;
  run(ctx: JobContext, payload: unknown): Promise<unknown>;
}

/**
 * Declares work that runs later, must survive a failure, or may take over 20 s. An attempt has 15 minutes.
 *
 * @example
 * const remind = job({
 *   name: "reminders.send",
 *   payload: z.object({ id: z.string(), channelId: snowflake, text: z.string() }),
 *   key: ({ id }) => id,
 *   async run(ctx, { id, channelId, text }) {
 *     await sendMessage(ctx, channelId, text, { once: id });
 *   },
 * });
 * await remind.schedule(ctx, reminder, dueAt);
 */
export function job(declaration: JobWithoutPayload<object> & { readonly payload?: never }): Job<object>;
export function job<Payload>(declaration: JobDeclaration<Payload>): Job<Payload>;
export function job(declaration: JobWithoutPayload<unknown> & { readonly payload?: z.ZodType }): Job {
  const { name, payload: schema = z.object({}), runsWhileBlocked, retry = {} } = declaration;
  recordDeclaration("job", name);
  const { onStuck, onGiveUp } = retry;
  const parse = (payload: unknown): unknown => schema.parse(payload);
  const buildAddress = (guildId: string, payload: unknown): TimerAddress => ({
    guildId,
    job: name,
    key: declaration.key?.(payload) ?? "",
  });
  const buildRun = (guildId: string, payload: unknown, dueAt: Date): ScheduledJob => ({
    ...buildAddress(guildId, payload),
    payload: JSON.stringify(payload),
    dueAt: dueAt.getTime(),
  });
  return {
    name,
    runsWhileBlocked,
    retry: {
      ...retry,
      onStuck: onStuck && ((ctx, payload, failure) => onStuck(ctx, parse(payload), failure)),
      onGiveUp: onGiveUp && ((ctx, payload, failure) => onGiveUp(ctx, parse(payload), failure)),
    },
    schedule: (ctx, payload, dueAt = new Date()) => ctx.timers.arm(buildRun(ctx.guildId, payload, dueAt)),
    startInline(ctx, payload, work) {
      const scheduled = { ...buildRun(ctx.guildId, payload, new Date()), runId: crypto.randomUUID() };
      const stored = new StoredRun(ctx, scheduled);
      return stored.runAttempt(async () => {
        await ctx.timers.arm(scheduled);
        const log = ctx.log.with({ job: name, key: scheduled.key });
        return work(stored.buildContext({ ...ctx, log }, retry, 1));
      });
    },
    cancel: (ctx, payload) => ctx.timers.cancel(buildAddress(ctx.guildId, payload)),
    async plan(ctx) {
      const due = (await declaration.plan?.(ctx)) ?? [];
      return due.map(({ guildId, payload, dueAt }) => buildRun(guildId, payload, dueAt));
    },
    run: async (ctx, payload) => declaration.run(ctx, parse(payload)),
  };
}

/** Discord allows a bot 50 calls a second in total, and bans one that it refuses 10,000 times in ten minutes. */
const wave = { servers: 20, everyMs: 2 * second };

/** Plans a job that has no payload in each of these servers, a few servers at a time. */
export function staggerAcrossGuilds(guildIds: readonly string[]): PlannedRun<Record<string, never>>[] {
  return guildIds.map((guildId, index) => {
    const dueAt = new Date(Date.now() + Math.floor(index / wave.servers) * wave.everyMs);
    return { guildId, payload: {}, dueAt };
  });
}

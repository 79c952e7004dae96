import type * as z from "zod";
import type { Awaitable, GuildContext, PlanContext } from "../context.ts";
import type { ScheduledJob, TimerAddress } from "../services/timers.ts";
import { second } from "../text/duration.ts";

export type JobOutcome = { readonly failed: true } | { readonly failed: false; readonly nextDueAt?: number };

export interface JobContext extends GuildContext {
  /** 1 on the first try. */
  readonly attempt: number;
}

interface Planned<Payload> {
  readonly guildId: string;
  readonly payload: Payload;
  readonly dueAt: Date;
}

export interface JobDeclaration<Payload> {
  /** Armed timers store it, so it never changes. */
  readonly name: string;
  readonly payload: z.ZodType<Payload>;
  /** Payloads with the same key share one timer. Without it, the job has one timer per server. */
  key?(payload: Payload): string;
  /**
   * Starts on time even while Discord blocks the bot, or the bot is not in the server. For work that needs no bot token,
   * such as answering an interaction, and for work that is better lost than done hours late.
   */
  readonly runsWhileBlocked?: boolean;
  /** What Postgres says is due by `ctx.until`. Cron arms it, so that a lost timer loses no work. */
  plan?(ctx: PlanContext): Promise<Planned<Payload>[]>;
  /**
   * Runs at least once, also while the feature is off, so it must be idempotent.
   * Unless `runsWhileBlocked` is set, it waits while Discord blocks the bot, and while the bot is not in the server.
   * Throw to be retried with back-off; return a time to run again then.
   */
  run(ctx: JobContext, payload: Payload): Awaitable<Date | undefined> | Awaitable<void>;
}

type Scheduler = Pick<GuildContext, "guildId" | "timers">;

export interface Job<Payload = unknown> {
  readonly name: string;
  readonly runsWhileBlocked?: boolean;
  /** Runs the job at that time, or at once, in place of any run that this key had coming. */
  schedule(ctx: Scheduler, payload: Payload, dueAt?: Date): Promise<void>;
  cancel(ctx: Scheduler, payload: Payload): Promise<void>;
  plan(ctx: PlanContext): Promise<ScheduledJob[]>;
  run(ctx: JobContext, payload: unknown): Promise<unknown>;
}

/** Work for later, or work that may take over 20 s: a job has 15 minutes. */
export function job<Payload>(declaration: JobDeclaration<Payload>): Job<Payload> {
  const { name, runsWhileBlocked } = declaration;
  const addressOf = (guildId: string, payload: Payload): TimerAddress => ({
    guildId,
    job: name,
    key: declaration.key?.(payload) ?? "",
  });
  const orderOf = (guildId: string, payload: Payload, dueAt: Date): ScheduledJob => ({
    ...addressOf(guildId, payload),
    payload: JSON.stringify(payload),
    dueAt: dueAt.getTime(),
  });
  return {
    name,
    runsWhileBlocked,
    schedule: (ctx, payload, dueAt = new Date()) => ctx.timers.arm(orderOf(ctx.guildId, payload, dueAt)),
    cancel: (ctx, payload) => ctx.timers.cancel(addressOf(ctx.guildId, payload)),
    async plan(ctx) {
      const due = (await declaration.plan?.(ctx)) ?? [];
      return due.map(({ guildId, payload, dueAt }) => orderOf(guildId, payload, dueAt));
    },
    run: async (ctx, payload) => declaration.run(ctx, declaration.payload.parse(payload)),
  };
}

/** Discord allows a bot 50 calls a second in all, and shuts out one that it refuses 10,000 times in ten minutes. */
const wave = { servers: 20, everyMs: 2 * second };

/** The plan of a job with no payload, which is to run in each of these servers, a few at a time. */
export function staggerAcrossGuilds(guildIds: readonly string[]): Planned<Record<string, never>>[] {
  return guildIds.map((guildId, place) => {
    const dueAt = new Date(Date.now() + Math.floor(place / wave.servers) * wave.everyMs);
    return { guildId, payload: {}, dueAt };
  });
}

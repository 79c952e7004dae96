import type { AppContext, PlanContext } from "../framework/context.ts";
import { reportFailure, tryOrLog } from "../framework/errors/failure.ts";
import { reportTick } from "../framework/health/reports.ts";
import type { DatabaseMetrics } from "../framework/health/status.ts";
import type { ScheduledJob } from "../framework/services/timers.ts";
import { connectDatabase, lastDatabaseContact } from "../platform/database/client.ts";
import { claimDatabase } from "../platform/database/installation.ts";
import type { Env } from "./env.ts";
import { reviewRemovedServers } from "./removed-servers.ts";
import { getStub } from "./stubs.ts";

/** Covers two hourly ticks, so that a missed tick does not make any job late. */
const horizonMs = 2 * 60 * 60_000;
/** One invocation may call objects 1,000 times on the Free plan, so the tick delegates its timers in batches. */
const timersPerCall = 500;

/** Arms a timer for every job that Postgres says is due soon. One failing job or server does not stop the rest. */
export async function planTimers(app: AppContext, env: Env): Promise<void> {
  const ctx: PlanContext = { ...app, db: connectDatabase(app.config), until: new Date(Date.now() + horizonMs) };
  let scheduled: ScheduledJob[] | undefined;
  try {
    const isOurs = await tryOrLog(ctx, claimDatabase(ctx.db, ctx.config.DISCORD_APPLICATION_ID));
    if (!isOurs) throw new Error("The first step of the plan failed; the log names it");
    scheduled = await armTimers(ctx, env);
  } finally {
    if (ctx.config.METRICS_TOKEN) await tryOrLog(ctx, reportMetrics(ctx, scheduled));
  }
}

async function armTimers(ctx: PlanContext, env: Env): Promise<ScheduledJob[]> {
  const removed = await reviewRemovedServers(ctx, env);
  const plans = await Promise.allSettled([...ctx.bot.jobs.values()].map((job) => job.plan(ctx)));
  const planned = plans.flatMap((plan): ScheduledJob[] => (plan.status === "fulfilled" ? plan.value : []));
  const scheduled = planned.filter(({ guildId }) => !removed.has(guildId));
  const soonestFirst = scheduled.toSorted((a, b) => a.dueAt - b.dueAt);
  const batches = Map.groupBy(soonestFirst, (_job, index) => Math.floor(index / timersPerCall));
  const handovers = await Promise.allSettled(
    [...batches].map(([number, batch]) => getStub(env, "SHARED", `cron/${number}`).ensureTimers(batch)),
  );

  const failures = [...plans, ...handovers].filter((result) => result.status === "rejected");
  for (const { reason } of failures) reportFailure(ctx, reason);
  ctx.log.info("Timers planned", {
    timers: scheduled.length,
    skipped: planned.length - scheduled.length,
    failures: failures.length,
  });
  if (failures.length > 0) throw new Error(`${failures.length} steps of the plan failed; the log names them`);
  return scheduled;
}

/** Postgres is awake now, so this is when the figures for `/metrics` are read. A failed tick has no jobs. */
async function reportMetrics(ctx: PlanContext, scheduled: readonly ScheduledJob[] | undefined): Promise<void> {
  const survey = scheduled && (await collectSurvey(ctx, scheduled));
  const outcome = { at: Date.now(), succeeded: scheduled !== undefined };
  await reportTick.call(ctx, { tick: outcome, survey, database: lastDatabaseContact() });
}

async function collectSurvey(ctx: PlanContext, scheduled: readonly ScheduledJob[]): Promise<DatabaseMetrics> {
  const gauges = ctx.bot.features.flatMap((feature) => feature.gauges ?? []);
  const readings = await Promise.all(gauges.map(async (gauge) => [gauge.name, await gauge.read(ctx)] as const));
  const due = [...Map.groupBy(scheduled, ({ job }) => job)].map(([job, { length }]) => [job, length] as const);
  return { gauges: Object.fromEntries(readings), jobsDue: Object.fromEntries(due) };
}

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

/** Two hourly ticks, so that one missed tick makes nothing late. */
const horizonMs = 2 * 60 * 60_000;
/** One invocation may call objects 1,000 times on the Free plan, so the tick hands its orders on in batches. */
const ordersPerCall = 500;

/** Has an object plan the tick, which takes more than the 10 ms of CPU that the Free plan gives the Worker. */
export function tick(env: Env): Promise<void> {
  return getStub(env, "SHARED", "cron").planTimers();
}

/** Arms a timer for all that Postgres says is due soon. One failing job or server stops no other. */
export async function planTimers(app: AppContext, env: Env): Promise<void> {
  const ctx: PlanContext = { ...app, db: connectDatabase(app.config), until: new Date(Date.now() + horizonMs) };
  let orders: ScheduledJob[] | undefined;
  try {
    const isOurs = await tryOrLog(ctx, claimDatabase(ctx.db, ctx.config.DISCORD_APPLICATION_ID));
    if (!isOurs) throw new Error("The first step of the plan failed; the log names it");
    orders = await armTimers(ctx, env);
  } finally {
    if (ctx.config.METRICS_TOKEN) await tryOrLog(ctx, reportMetrics(ctx, orders));
  }
}

async function armTimers(ctx: PlanContext, env: Env): Promise<ScheduledJob[]> {
  const removed = await reviewRemovedServers(ctx, env);
  const plans = await Promise.allSettled([...ctx.bot.jobs.values()].map((job) => job.plan(ctx)));
  const planned = plans.flatMap((plan): ScheduledJob[] => (plan.status === "fulfilled" ? plan.value : []));
  const orders = planned.filter(({ guildId }) => !removed.has(guildId));
  const soonestFirst = orders.toSorted((a, b) => a.dueAt - b.dueAt);
  const batches = Map.groupBy(soonestFirst, (_order, index) => Math.floor(index / ordersPerCall));
  const handovers = await Promise.allSettled(
    [...batches].map(([number, batch]) => getStub(env, "SHARED", `cron/${number}`).ensureTimers(batch)),
  );

  const failures = [...plans, ...handovers].filter((result) => result.status === "rejected");
  for (const { reason } of failures) reportFailure(ctx, reason);
  ctx.log.info("Timers planned", {
    timers: orders.length,
    skipped: planned.length - orders.length,
    failures: failures.length,
  });
  if (failures.length > 0) throw new Error(`${failures.length} steps of the plan failed; the log names them`);
  return orders;
}

/** Postgres is awake now, so this is when the figures for `/metrics` are read. A failed tick has no orders. */
async function reportMetrics(ctx: PlanContext, orders: readonly ScheduledJob[] | undefined): Promise<void> {
  const survey = orders && (await collectSurvey(ctx, orders));
  const outcome = { at: Date.now(), succeeded: orders !== undefined };
  await reportTick.call(ctx, { tick: outcome, survey, database: lastDatabaseContact() });
}

async function collectSurvey(ctx: PlanContext, orders: readonly ScheduledJob[]): Promise<DatabaseMetrics> {
  const gauges = ctx.bot.features.flatMap((feature) => feature.gauges ?? []);
  const readings = await Promise.all(gauges.map(async (gauge) => [gauge.name, await gauge.read(ctx)] as const));
  const due = [...Map.groupBy(orders, ({ job }) => job)].map(([job, { length }]) => [job, length] as const);
  return { gauges: Object.fromEntries(readings), jobsDue: Object.fromEntries(due) };
}

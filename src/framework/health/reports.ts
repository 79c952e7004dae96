import type { DatabaseContact } from "../../platform/database/client.ts";
import { type SharedContext, sharedProcedure } from "../requests/shared-procedure.ts";
import type { RunCount } from "../services/tally.ts";
import { localMap, localValue } from "../storage/local.ts";
import { addCount, type CronTick, type DatabaseMetrics, findCount, type Reports } from "./status.ts";

// Servers and cron report to one shared object, so that scraping /metrics wakes neither a server nor Postgres.
const object = "reports";

const reports = localValue<Reports>("reports");
const lastTotals = localMap<readonly RunCount[]>("server-totals");

function getReports(ctx: SharedContext): Reports {
  return reports.get(ctx) ?? { counts: [] };
}

function updateReports(ctx: SharedContext, changes: Partial<Reports>, contact: DatabaseContact | undefined): void {
  const existing = getReports(ctx);
  const database = contact && contact.at >= (existing.database?.at ?? 0) ? contact : existing.database;
  reports.set(ctx, { ...existing, ...changes, database });
}

/** Reads what servers and cron have reported. It covers all servers, so show it only to the operator. */
export const readReports = sharedProcedure<undefined, Reports>({ name: "reports.read", object, run: getReports });

/** Takes a server's totals instead of increments, so that a report that is sent twice counts once. */
export const reportServer = sharedProcedure({
  name: "reports.server",
  object,
  run(ctx, report: { guildId: string; totals: readonly RunCount[]; database: DatabaseContact | undefined }): void {
    const previous = lastTotals.get(ctx, report.guildId) ?? [];
    const counts = report.totals.reduce((sums, count) => {
      const before = findCount(previous, count)?.total ?? 0;
      // A total drops only if the server's storage was lost, in which case it has restarted from zero.
      return addCount(sums, count, count.total < before ? count.total : count.total - before);
    }, getReports(ctx).counts);
    lastTotals.set(ctx, report.guildId, report.totals);
    updateReports(ctx, { counts }, report.database);
  },
});

/** Records a cron tick. If it has no `survey`, the previous one is kept. */
export const reportTick = sharedProcedure({
  name: "reports.tick",
  object,
  run(
    ctx,
    report: { tick: CronTick; survey: DatabaseMetrics | undefined; database: DatabaseContact | undefined },
  ): void {
    updateReports(ctx, { tick: report.tick, survey: report.survey ?? getReports(ctx).survey }, report.database);
  },
});

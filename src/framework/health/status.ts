import type { DatabaseContact } from "../../platform/database/client.ts";
import type { PlanContext } from "../context.ts";
import type { Run, RunCount } from "../services/tally.ts";

/** A row of `/status`. The label and value must already be translated. */
export interface StatusLine {
  readonly label: string;
  readonly value: string;
}

/** A bot-wide metric for `/metrics`. Cron reads it, because a scrape must not wake Postgres. */
export interface Gauge {
  /** The metric's name without the `edgewise_` prefix. Operators' alerts depend on it, so it must never change. */
  readonly name: string;
  readonly help: string;
  read(ctx: PlanContext): Promise<number>;
}

export interface CronTick {
  readonly at: number;
  readonly succeeded: boolean;
}

/** The numbers that cron last read from Postgres, by gauge name and by job name. */
export interface DatabaseMetrics {
  readonly gauges: Readonly<Record<string, number>>;
  readonly jobsDue: Readonly<Record<string, number>>;
}

/** The latest data that servers and cron have reported for `/metrics`. */
export interface Reports {
  readonly counts: readonly RunCount[];
  readonly database?: DatabaseContact;
  readonly tick?: CronTick;
  readonly survey?: DatabaseMetrics;
}

export function findCount(counts: readonly RunCount[], { kind, name, outcome }: Run): RunCount | undefined {
  return counts.find((count) => count.kind === kind && count.name === name && count.outcome === outcome);
}

export function addCount(counts: readonly RunCount[], run: Run, amount: number): RunCount[] {
  const existing = findCount(counts, run);
  return [...counts.filter((count) => count !== existing), { ...run, total: (existing?.total ?? 0) + amount }];
}

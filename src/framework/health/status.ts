import type { DatabaseContact } from "../../platform/database/client.ts";
import type { PlanContext } from "../context.ts";
import type { Run, RunCount } from "../services/tally.ts";

/** A row of `/status`. Both parts are translated already. */
export interface StatusLine {
  readonly label: string;
  readonly value: string;
}

/** A figure over all servers for `/metrics`. Cron reads it, since a scrape must not wake Postgres. */
export interface Gauge {
  /** Follows `edgewise_`. Operators' alerts use it, so it never changes. */
  readonly name: string;
  readonly help: string;
  read(ctx: PlanContext): Promise<number>;
}

export interface CronTick {
  readonly at: number;
  readonly succeeded: boolean;
}

/** What cron last found in Postgres, by name. */
export interface Survey {
  readonly gauges: Readonly<Record<string, number>>;
  readonly jobsDue: Readonly<Record<string, number>>;
}

/** What the servers and cron have reported. */
export interface Reports {
  readonly counts: readonly RunCount[];
  readonly database?: DatabaseContact;
  readonly tick?: CronTick;
  readonly survey?: Survey;
}

export function findCount(counts: readonly RunCount[], { kind, name, outcome }: Run): RunCount | undefined {
  return counts.find((count) => count.kind === kind && count.name === name && count.outcome === outcome);
}

export function addCount(counts: readonly RunCount[], run: Run, amount: number): RunCount[] {
  const known = findCount(counts, run);
  return [...counts.filter((count) => count !== known), { ...run, total: (known?.total ?? 0) + amount }];
}

import { day, type GuildContext, localMap, memoryValue, second } from "edgewise";
import { coalescedJob } from "../coalesced-job.ts";
import type { Incident } from "./store.ts";

/** Long enough for the rest of a burst to arrive, and for its case to have a number. */
const postDelay = 2 * second;

export const reporting = coalescedJob("automod.report");

/** The reports whose post is missing or out of date. */
const outdated = localMap<true>("automod.outdated-reports", { lifetime: day });
/** The reports that have changed since the job last read them. */
const getChanged = memoryValue(() => new Set<string>());

/** Has the incident's log post sent or brought up to date, in the background. */
export function refreshReport(ctx: GuildContext, { reportId }: Pick<Incident, "reportId">, delay = postDelay): void {
  if (reportId !== undefined) markOutdated(ctx, reportId);
  reporting.runWithin(ctx, delay);
}

export function markOutdated(ctx: GuildContext, id: string): void {
  getChanged(ctx).add(id);
  if (!outdated.get(ctx, id)) outdated.set(ctx, id, true);
}

export function listOutdated(ctx: GuildContext): string[] {
  return outdated.entries(ctx).map(([id]) => id);
}

/** Runs `publish`, and marks the report as up to date unless it changed again in the meantime. */
export async function bringUpToDate(ctx: GuildContext, id: string, publish: () => Promise<void>): Promise<void> {
  getChanged(ctx).delete(id);
  await publish();
  if (!getChanged(ctx).has(id)) outdated.delete(ctx, id);
}

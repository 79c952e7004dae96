import type { JobOutcome } from "../../framework/jobs/job.ts";
import { computeBackoff, defaultAttempts } from "../../framework/jobs/retry.ts";
import type { ScheduledJob } from "../../framework/services/timers.ts";

export interface TimerState {
  readonly order: ScheduledJob;
  readonly failures: number;
}

/** The timer's state after an attempt, or `undefined` if it is finished. An attempt that crashed has no outcome. */
export function advanceTimer({ order, failures }: TimerState, outcome: JobOutcome | undefined): TimerState | undefined {
  const now = Date.now();
  const next = { ...order, interruptedAt: outcome ? undefined : now };
  if (outcome?.failed === false) {
    const { nextDueAt: dueAt, resumes } = outcome;
    if (dueAt === undefined) return undefined;
    const runId = resumes ? order.runId : crypto.randomUUID();
    return { order: { ...next, dueAt, runId }, failures: resumes === "attempt" ? failures : 0 };
  }
  const attempt = failures + 1;
  if (outcome?.retryAt === undefined && attempt >= defaultAttempts) return undefined;
  return { order: { ...next, dueAt: outcome?.retryAt ?? now + computeBackoff(attempt) }, failures: attempt };
}

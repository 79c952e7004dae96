import { callsLeft, withCallBudget } from "../../platform/call-budget.ts";
import type { GuildContext } from "../context.ts";
import type { ScheduledJob } from "../services/timers.ts";
import { localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import type { JobContext, JobOutcome } from "./job.ts";
import { type RetryPolicy, willRetry } from "./retry.ts";
import { createStepRunner, type RunStep, type StepRecords } from "./steps.ts";

interface RunRecord {
  readonly runId: string;
  readonly steps?: StepRecords;
  /** Replaces the steps when the run ends, in case the timer misses the answer and calls again. */
  readonly outcome?: JobOutcome;
}

/** Long enough for a day of retries, and for a long block by Discord on top of that. */
const stepsLifetime = 7 * day;

/** By job and key, so a new run overwrites what a replaced or cancelled one left behind. */
const records = localMap<RunRecord>("job-runs", { lifetime: stepsLifetime });

/** What one run of a job remembers between its attempts. A run without steps writes nothing. */
export class StoredRun {
  readonly key: string;
  readonly runId: string;
  readonly #step: RunStep;
  readonly #ctx: GuildContext;

  constructor(ctx: GuildContext, scheduled: ScheduledJob) {
    const key = `${scheduled.job}/${scheduled.key}`;
    const runId = scheduled.runId ?? crypto.randomUUID();
    this.#ctx = ctx;
    this.key = key;
    this.runId = runId;
    this.#step = createStepRunner({
      read: () => this.#read()?.steps,
      write: (steps) => records.set(ctx, key, { runId, steps }),
    });
  }

  /** Runs one attempt at a time, each with its own call budget. A restarted timer may call while one is running. */
  runAttempt<T>(work: () => Promise<T>): Promise<T> {
    return this.#ctx.lock(`job/${this.runId}`, () => withCallBudget(work));
  }

  buildContext(ctx: GuildContext, retry: RetryPolicy<never>, attempt: number): JobContext {
    return { ...ctx, attempt, step: this.#step, callsLeft, willRetry: (error) => willRetry(retry, attempt, error) };
  }

  findOutcome(): JobOutcome | undefined {
    return this.#read()?.outcome;
  }

  /** Keeps the steps for a run that continues at this time. */
  keepUntil(time: number): void {
    const wait = time - Date.now();
    const record = wait > 0 && this.#read();
    if (record) records.set(this.#ctx, this.key, record, wait + stepsLifetime);
  }

  /** Forgets the steps, and returns the outcome. */
  finish(outcome: JobOutcome): JobOutcome {
    if (this.#read()) records.set(this.#ctx, this.key, { runId: this.runId, outcome }, day);
    return outcome;
  }

  #read(): RunRecord | undefined {
    const record = records.get(this.#ctx, this.key);
    return record?.runId === this.runId ? record : undefined;
  }
}

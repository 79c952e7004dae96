import { type HasStorage, localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import type { JobOutcome } from "./job.ts";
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
  readonly step: RunStep;
  readonly #ctx: HasStorage;

  constructor(ctx: HasStorage, key: string, runId: string) {
    this.#ctx = ctx;
    this.key = key;
    this.runId = runId;
    this.step = createStepRunner({
      read: () => this.#read()?.steps,
      write: (steps) => records.set(ctx, key, { runId, steps }),
    });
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

import * as z from "zod";
import { callsLeft } from "../../platform/call-budget.ts";
import { DiscordError, isDiscordBlock } from "../../platform/discord/errors.ts";
import type { GuildContext, PlanContext } from "../context.ts";
import { reportFailure, tryOrLog } from "../errors/failure.ts";
import { isTransient } from "../errors/transient.ts";
import { UserError } from "../errors/user-error.ts";
import type { StatusLine } from "../health/status.ts";
import { localMap, localValue } from "../storage/local.ts";
import { memoryValue } from "../storage/memory.ts";
import { type Job, type JobContext, job, staggerAcrossGuilds } from "./job.ts";
import { computeBackoff, isStuck, type JobFailure, type RetryPolicy, willRetry } from "./retry.ts";
import { createStepRunner, type StepRecords } from "./steps.ts";
import { reportStuck } from "./stuck.ts";

export interface WorkQueueDeclaration {
  /** Names the queue's job and its storage, so it must never change. */
  readonly name: string;
  /** The servers that may have work. Cron runs the queue in each, in case a timer was lost. */
  servers?(ctx: PlanContext): Promise<string[]>;
  /** @deprecated Leave it out: the queue counts the calls that its keys make. */
  callsPerKey?(ctx: GuildContext): number;
  /** Attempts are counted for each key. The failed keys share one back-off and one call of `onStuck`. */
  readonly retry?: RetryPolicy<string>;
  /** Runs at least once for each key, even while the feature is off. Throw to have the key retried. */
  work(ctx: JobContext, key: string): Promise<void>;
}

export interface WorkQueue {
  /** List it in the manifest. */
  readonly job: Job;
  /**
   * Stores the keys at once, then schedules the job. Returns no promise if it is scheduled for all of them already.
   * A key that is being worked on gets another turn.
   */
  add(ctx: GuildContext, keys: readonly string[]): Promise<void> | undefined;
  /** Drops every key. One that is being worked on is not retried. */
  clear(ctx: GuildContext): void;
  size(ctx: GuildContext): number;
  /** A row for `/status`: how many keys are waiting, and why if they have failed. */
  status(ctx: GuildContext, label: string): StatusLine;
}

interface Entry {
  readonly since: number;
  /** Why the last attempt failed. */
  readonly problem?: string;
  readonly wasRefused?: boolean;
  /** How many attempts have started. */
  readonly attempts?: number;
  /** An attempt is running, or has crashed. */
  readonly begun?: true;
  /** The key was added again after its work had started, so it needs another turn afterwards. */
  readonly again?: true;
  readonly steps?: StepRecords;
}

/** When the failed keys get their next turn. The job's own back-off is not enough, since each new key resets it. */
interface SharedBackoff {
  readonly rounds: number;
  readonly until: number;
  readonly isAlerted?: boolean;
}

/** How one key's attempt went. */
interface Turn {
  readonly key: string;
  readonly before: Entry;
  readonly succeeded?: true;
  /** Set if the key failed and stays in the queue. */
  readonly failure?: JobFailure;
}

/** Limits the CPU time of a run whose keys make few calls. */
const maxKeysPerRun = 35;
/** A key starts only if this many calls are left, or as many as the costliest key of the run has taken. */
const minCallsPerKey = 10;

/**
 * Declares many small pieces of work, such as one for each member. Each run takes as many keys as fit in its call
 * budget, and a key that fails holds up no other.
 *
 * @example
 * const greetings = workQueue({ name: "greetings.send", work: (ctx, userId) => greet(ctx, userId) });
 * await greetings.add(ctx, userIds);
 */
export function workQueue({ name, servers, callsPerKey, work, ...declaration }: WorkQueueDeclaration): WorkQueue {
  const retry = { attempts: Infinity, ...declaration.retry };
  const entries = localMap<Entry>(name);
  const backoff = localValue<SharedBackoff>(`${name}.back-off`);
  const getTimerState = memoryValue(() => ({ isScheduled: false }));

  async function runBatch(ctx: JobContext): Promise<Date | undefined> {
    const mayRetry = (backoff.get(ctx)?.until ?? 0) <= Date.now();
    const keys = entries
      .entries(ctx)
      .filter(([, { problem }]) => mayRetry || !problem)
      .toSorted(([, a], [, b]) => Number(hasFailed(a)) - Number(hasFailed(b)) || a.since - b.since)
      .slice(0, maxKeysPerRun);
    const turns: Turn[] = [];
    let callsNeeded = Math.max(minCallsPerKey, callsPerKey?.(ctx) ?? 0);
    for (const [key] of keys) {
      const available = callsLeft();
      if (turns.length > 0 && available < callsNeeded) break;
      // The queue may have been cleared while the previous key ran.
      const entry = entries.get(ctx, key);
      if (entry) turns.push(await runKey(ctx, key, entry));
      callsNeeded = Math.max(callsNeeded, available - callsLeft());
    }

    const left = entries.entries(ctx).map(([, entry]) => entry);
    const hasRecovered = turns.some(showsRecovery);
    const failure = turns.find((turn) => turn.failure)?.failure;
    if (hasRecovered || left.length === 0) {
      if (backoff.get(ctx)) backoff.delete(ctx);
    } else if (failure) {
      await backOff(ctx, turns, mayRetry);
    }

    if (left.length === 0) return undefined;
    // Back off only when every remaining key has failed.
    if (hasRecovered || left.some(({ problem }) => !problem)) return new Date();
    if (failure) throw failure.error;
    return new Date(backoff.get(ctx)?.until ?? Date.now());
  }

  async function runKey(ctx: JobContext, key: string, before: Entry): Promise<Turn> {
    const attempt = (before.attempts ?? 0) + 1;
    // Without remembered steps, this attempt reads everything afresh and so counts as the extra turn.
    entries.set(ctx, key, { ...before, begun: true, attempts: attempt, again: before.steps && before.again });
    const update = (changes: Partial<Entry>): void => {
      const entry = entries.get(ctx, key);
      // Otherwise the queue was cleared meanwhile.
      if (entry?.begun) entries.set(ctx, key, { ...entry, ...changes });
    };
    const finish = (): void => {
      const entry = entries.get(ctx, key);
      if (entry?.again) entries.set(ctx, key, { since: Date.now() });
      else if (entry?.begun) entries.delete(ctx, key);
    };
    const step = createStepRunner({ read: () => entries.get(ctx, key)?.steps, write: (steps) => update({ steps }) });
    try {
      await work({ ...ctx, attempt, step, willRetry: (error) => willRetry(retry, attempt, error) }, key);
      finish();
      return { key, before, succeeded: true };
    } catch (error) {
      if (isDiscordBlock(error)) {
        // This is not the key's fault, and every other key would fail in the same way.
        update({ begun: undefined, attempts: before.attempts });
        throw error;
      }
      const failure = { error, problem: reportFailure(ctx, error), attempt, wasInterrupted: false };
      if (!willRetry(retry, attempt, error) && (await tryOrLog(ctx, giveUp(ctx, key, failure)))) {
        finish();
        return { key, before };
      }
      const wasRefused = before.wasRefused || isRefused(error);
      update({ begun: undefined, since: Date.now(), problem: failure.problem, wasRefused });
      return { key, before, failure };
    }
  }

  async function giveUp(ctx: JobContext, key: string, failure: JobFailure): Promise<void> {
    await retry.onGiveUp?.(ctx, key, failure);
    ctx.log.warn("Work on a key was given up", { key, reason: failure.problem });
  }

  async function backOff(ctx: JobContext, turns: readonly Turn[], mayRetry: boolean): Promise<void> {
    const isNewOutage = turns.some(({ before, failure }) => failure && !before.problem && !isRefused(failure.error));
    if (!isNewOutage && !mayRetry) return;
    const earlier = backoff.get(ctx);
    // A new key that met a brief outage should not wait as long as keys that have been refused for hours.
    const rounds = isNewOutage ? 1 : (earlier?.rounds ?? 0) + 1;
    const until = Date.now() + computeBackoff(rounds, retry.backoff);
    const stuck = turns.find(({ failure }) => failure && isStuck(retry, failure));
    const isAlerted =
      earlier?.isAlerted || (stuck?.failure && (await reportStuck(ctx, { name, retry }, stuck.key, stuck.failure)));
    backoff.set(ctx, { rounds, until, isAlerted });
  }

  const worker = job({
    name,
    payload: z.object({}),
    // The queue counts attempts for each key, sends its own alert, and has its own row in `/status`.
    retry: { attempts: Infinity, backoff: retry.backoff, alertAfter: false },
    plan: async (ctx) => staggerAcrossGuilds((await servers?.(ctx)) ?? []),
    run: runBatch,
  });

  async function scheduleWorker(ctx: GuildContext): Promise<void> {
    const timer = getTimerState(ctx);
    timer.isScheduled = true;
    try {
      await worker.schedule(ctx, {});
    } catch (error) {
      timer.isScheduled = false;
      throw error;
    }
  }

  return {
    job: worker,
    add(ctx, keys) {
      let needsRun = false;
      for (const key of keys) {
        const entry = entries.get(ctx, key);
        // A key that has never had a turn may have been stored by a call that then failed to schedule the job.
        needsRun ||= !entry || (!entry.attempts && !getTimerState(ctx).isScheduled);
        if (!entry) entries.set(ctx, key, { since: Date.now() });
        // Work that has started may have read stale data. Scheduling the job again would reset its back-off.
        else if ((entry.begun || entry.steps) && !entry.again) entries.set(ctx, key, { ...entry, again: true });
      }
      return needsRun ? scheduleWorker(ctx) : undefined;
    },
    clear(ctx) {
      for (const [key] of entries.entries(ctx)) entries.delete(ctx, key);
      backoff.delete(ctx);
    },
    size: (ctx) => entries.entries(ctx).length,
    status(ctx, label) {
      const waiting = entries.entries(ctx).map(([, entry]) => entry);
      const count = waiting.length;
      const problem = waiting.find((entry) => entry.problem)?.problem;
      const value = problem
        ? ctx.t("{count} pending. ⚠️ {problem}", { count, problem })
        : ctx.t("{count} pending", { count });
      return { label, value };
    },
  };
}

/** Such a key goes after the others. One crash does not count, since any deploy can cause it. */
function hasFailed({ problem, begun, attempts = 0 }: Entry): boolean {
  return problem !== undefined || (begun === true && attempts > 1);
}

/** Whether a key that had failed got past that failure, so the other failed keys need not wait any longer. */
function showsRecovery({ before, succeeded, failure }: Turn): boolean {
  if (before.problem === undefined) return false;
  // A first refusal means that the outage which held the key up is over.
  return succeeded ?? (!before.wasRefused && isRefused(failure?.error));
}

/** Whether a retry can succeed only after an admin has changed something. */
function isRefused(error: unknown): boolean {
  return (error instanceof UserError || error instanceof DiscordError) && !isTransient(error);
}

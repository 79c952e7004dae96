import {
  classifyDatabaseError,
  DiscordError,
  isDiscordBlock,
  reportFailure,
  second,
  waitAtMost,
} from "../../framework/index.ts";
import { resolveStep } from "./blocks/index.ts";
import type { BlockInstance } from "./format.ts";
import { alertDeletionFailed } from "./jobs/alert.ts";
import { getEffect, getRemainingSteps, getStepsBeforeDelay, isEssential, isProtective, skipStep } from "./priority.ts";
import { type Run, runs } from "./run.ts";

/** About half a minute of retries, since a later answer would only puzzle people. Essential steps get half an hour. */
const maxAttempts = { ordinary: 6, essential: 12 };
/** The longest that a slow message may delay a deletion or punishment that comes after it. */
const maxMessageWait = 3 * second;
/** How many punishments run at the same time, and likewise how many role changes. */
const queueCount = 3n;

export function shouldRetry(error: unknown, attempt: number, steps: readonly BlockInstance[]): boolean {
  // The job waits for the block to end, without using up an attempt.
  if (isDiscordBlock(error)) return true;
  const isTransient = error instanceof DiscordError ? error.isPassing : classifyDatabaseError(error) === "unreachable";
  return isTransient && attempt < (steps.some(isEssential) ? maxAttempts.essential : maxAttempts.ordinary);
}

/**
 * Discord allows about one member edit a second, and the client gives up on a call that waits too long for its rate
 * limit. During a raid these steps therefore wait here, without a time limit. A member's steps always use the same
 * queue.
 */
export function withMemberQueue<T>({ ctx, event }: Run, step: BlockInstance, work: () => Promise<T>): Promise<T> {
  const effect = getEffect(step);
  if (effect !== "punishment" && effect !== "membership") return work();
  return ctx.lock(`rules/${effect}/${BigInt(event.user.id) % queueCount}`, work);
}

/** Performs the next step or notes its failure, and throws only to be retried. Returns whether it called anything. */
export async function runStep(run: Run, step: BlockInstance, attempt: number): Promise<boolean> {
  const { ctx, state } = run;
  const delaysProtection = !isEssential(step) && getStepsBeforeDelay(getRemainingSteps(state)).some(isProtective);
  try {
    return await performStep(run, step, delaysProtection);
  } catch (error) {
    if (!state.isCommitted && !delaysProtection && shouldRetry(error, attempt, [step])) throw error;
    const problem = reportFailure(ctx, error);
    if (getEffect(step) === "deletion") alertDeletionFailed(ctx, state, problem);
    skipStep(state, step, problem);
    runs.set(ctx, state.id, state);
    return true;
  }
}

async function performStep(run: Run, step: BlockInstance, delaysProtection: boolean): Promise<boolean> {
  const { ctx, state, authority } = run;
  const { block, values } = resolveStep(step);
  await authority.assertCanUse(block, values);
  const { summary, perform } = await block.plan(run, values);
  if (block.atMostOnce) {
    state.isCommitted = true;
    runs.set(ctx, state.id, state);
  }
  const performing = Promise.resolve(perform?.());
  const note = await (delaysProtection && block.effect === "message"
    ? waitAtMost(maxMessageWait, performing)
    : performing);
  state.done.push(note ?? summary);
  state.isCommitted = false;
  runs.set(ctx, state.id, state);
  return perform !== undefined;
}

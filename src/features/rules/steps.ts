import { type JobContext, reportFailure, second, type Translate, UserError } from "edgewise";
import { isDiscordBlock } from "edgewise/errors";
import { StepInterrupted } from "edgewise/jobs";
import { waitAtMost } from "edgewise/time";
import { explainUnavailableBlock, resolveStep } from "./blocks/index.ts";
import type { BlockInstance } from "./format.ts";
import { alertAboutRule } from "./jobs/alert.ts";
import { getEffect, getRemainingSteps, getStepsBeforeDelay, isEssential, isProtective, skipStep } from "./priority.ts";
import { type Run, runs } from "./run.ts";

/** About half a minute. After that, a reply or other non-essential step would only confuse people. */
const maxOrdinaryAttempts = 6;
/** The longest that a slow message may delay a deletion or punishment that comes after it. */
const maxMessageWait = 3 * second;
/** How many punishments run at the same time, and likewise how many role changes. */
const queueCount = 3n;

/** Follows the job's retry policy, but gives up sooner if none of the steps is essential. */
export function shouldRetry(ctx: JobContext, error: unknown, steps: readonly BlockInstance[]): boolean {
  const isWorthWaiting =
    ctx.attempt < maxOrdinaryAttempts || steps.some((step) => isEssential(ctx, step)) || isDiscordBlock(error);
  return isWorthWaiting && ctx.willRetry(error);
}

/**
 * Discord allows about one member edit a second, and the client gives up on a call that waits too long for its rate
 * limit. During a raid these steps therefore wait here, without a time limit. A member's steps always use the same
 * queue.
 */
export function withMemberQueue<T>({ ctx, event }: Run, step: BlockInstance, work: () => Promise<T>): Promise<T> {
  const effect = getEffect(ctx, step);
  if (effect !== "punishment" && effect !== "membership") return work();
  return ctx.lock(`rules/${effect}/${BigInt(event.user.id) % queueCount}`, work);
}

/** Performs the next step and stores its result or its failure. Throws only if the job should retry. */
export async function runStep(ctx: JobContext, run: Run, step: BlockInstance): Promise<void> {
  const { state, authority } = run;
  const delaysProtection =
    !isEssential(ctx, step) && getStepsBeforeDelay(getRemainingSteps(state)).some((step) => isProtective(ctx, step));
  let canRetry = !delaysProtection;
  try {
    const unavailable = explainUnavailableBlock(ctx, step);
    if (unavailable) throw new UserError("{problem}", { problem: unavailable });
    const { block, values } = resolveStep(ctx, step);
    await authority.assertCanUse(block, values);
    const plan = await block.plan(run, values);
    const perform = async (): Promise<string> => (await plan.perform?.()) ?? plan.summary;
    if (block.atMostOnce) {
      canRetry = false;
      state.done.push(await ctx.step(`step ${state.done.length}`, perform, { atMostOnce: true }));
    } else if (delaysProtection && block.effect === "message") {
      state.done.push((await waitAtMost(maxMessageWait, perform())) ?? plan.summary);
    } else {
      state.done.push(await perform());
    }
  } catch (error) {
    if (canRetry && shouldRetry(ctx, error, [step])) throw error;
    const problem = error instanceof StepInterrupted ? describeInterruption(ctx.t) : reportFailure(ctx, error);
    if (getEffect(ctx, step) === "deletion") alertAboutRule(ctx, state, "undeleted", problem);
    skipStep(state, step, problem);
  }
  runs.set(ctx, state.id, state);
}

export function describeInterruption(t: Translate): string {
  return t("I was interrupted during a step. To avoid running it twice, I didn't retry it.");
}

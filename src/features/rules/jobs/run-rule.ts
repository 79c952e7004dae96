import * as z from "zod";
import { type GuildContext, job, type Message, reportFailure, UserError } from "../../../framework/index.ts";
import { Authority } from "../authority.ts";
import { type PastRun, recordRun } from "../history.ts";
import { getRemainingSteps, isEssential, isSkipped, skipStep } from "../priority.ts";
import { Run, type RunState, runs, waitingRuns } from "../run.ts";
import { runStep, shouldRetry, withMemberQueue } from "../steps.ts";
import { featureId, loadRules } from "../store.ts";
import { alertStopped } from "./alert.ts";

/** One invocation may make only so many calls. */
const actionsPerTurn = 5;

/** Ends the waiting runs of rules that were disabled or deleted. Their timers still fire, but find nothing to do. */
export function stopWaitingRuns(ctx: GuildContext, ruleIds: readonly string[]): void {
  for (const [id, { ruleId }] of waitingRuns.entries(ctx)) {
    const state = ruleIds.includes(ruleId) && runs.get(ctx, id);
    if (state) stopRun(ctx, state);
  }
}

function stopRun(ctx: GuildContext, state: RunState): Progress {
  return endRun(ctx, state, "stopped", ctx.t("The rule was turned off."));
}

export function endRun(ctx: GuildContext, state: RunState, outcome: PastRun["outcome"], problem?: string): Progress {
  runs.delete(ctx, state.id);
  waitingRuns.delete(ctx, state.id);
  recordRun(ctx, state, outcome, problem);
  return { problem };
}

export const runRuleJob = job({
  name: "rules.run",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  run: (ctx, { id }) => withRunLock(ctx, id, async () => (await advanceRun(ctx, id, { attempt: ctx.attempt })).next),
});

/**
 * Prevents a run from executing twice at once: a custom command runs the first steps while the job is already
 * scheduled, and a restarted timer can call again while its first call is still running.
 */
export function withRunLock<T>(ctx: GuildContext, id: string, work: () => Promise<T>): Promise<T> {
  return ctx.lock(`rules/run/${id}`, work);
}

interface Progress {
  /** When to continue, or `undefined` if the run has ended. */
  readonly next?: Date;
  readonly problem?: string;
  readonly answer?: Message;
}

/**
 * Runs steps until a delay, the reply that a command is waiting for, or the end. Throws only if the job should retry.
 */
export async function advanceRun(
  ctx: GuildContext,
  id: string,
  { attempt, wantsAnswer }: { attempt: number; wantsAnswer?: boolean },
): Promise<Progress> {
  const state = runs.get(ctx, id);
  if (!state) return {};
  if (isPaused(state)) return { next: new Date(state.resumeAt ?? 0) };
  const [interrupted] = state.isCommitted ? getRemainingSteps(state) : [];
  if (interrupted) {
    skipStep(state, interrupted, ctx.t("I was interrupted in the next step, and did not risk doing it twice."));
  }
  try {
    if (!(await isRuleEnabled(ctx, state))) return stopRun(ctx, state);
    const run = new Run(await Authority.fetch(ctx, state.authorId), state);
    const unseen = state.done.length === 0 ? await explainHiddenChannel(run) : undefined;
    return unseen ? endRun(ctx, state, "skipped", unseen) : await runSteps(run, attempt, wantsAnswer);
  } catch (error) {
    if (shouldRetry(error, attempt, getRemainingSteps(state))) throw error;
    const problem = reportFailure(ctx, error);
    if (state.protects) alertStopped(ctx, state, problem);
    return endRun(ctx, state, "failed", problem);
  }
}

/**
 * Explains why the author cannot see the event's channel, if so. Otherwise a rule could leak a hidden channel to them.
 */
export async function explainHiddenChannel({ ctx, authority, event }: Run): Promise<string | undefined> {
  try {
    await authority.assertPermissions([], event.channelId);
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return reportFailure(ctx, error);
    throw error;
  }
}

async function runSteps(run: Run, attempt: number, wantsAnswer: boolean | undefined): Promise<Progress> {
  const { ctx, state } = run;
  const answers: Message[] = [];
  if (wantsAnswer) run.answer = (message) => answers.push(message);
  let actions = 0;
  for (const step of getRemainingSteps(state)) {
    if (!hasWorkLeft(state)) break;
    if (isPaused(state) || answers.length > 0 || actions >= actionsPerTurn) {
      recordRun(ctx, state, "waiting", state.problem);
      const next = new Date(Math.max(state.resumeAt ?? 0, Date.now()));
      return { next, problem: state.problem, answer: answers[0] };
    }
    if (isSkipped(state, step)) {
      skipStep(state, step);
      continue;
    }
    // Check again that the rule is enabled: the previous step may have taken seconds, and the queue minutes.
    const acted = await withMemberQueue(run, step, async () =>
      (await isRuleEnabled(ctx, state)) ? runStep(run, step, attempt) : undefined,
    );
    if (acted === undefined) return stopRun(ctx, state);
    if (acted) actions++;
  }
  if (state.isThrottled) state.done.push(ctx.t("The other steps were skipped, because the rule was over a limit."));
  return { ...endRun(ctx, state, state.problem === undefined ? "done" : "failed", state.problem), answer: answers[0] };
}

function hasWorkLeft(state: RunState): boolean {
  return (!state.isThrottled && state.problem === undefined) || getRemainingSteps(state).some(isEssential);
}

async function isRuleEnabled(ctx: GuildContext, { ruleId }: RunState): Promise<boolean> {
  const current = (await loadRules(ctx)).find(({ id }) => id === ruleId);
  return current?.rule.enabled === true && ctx.settings.isOn(featureId);
}

function isPaused({ resumeAt = 0 }: RunState): boolean {
  return resumeAt > Date.now();
}

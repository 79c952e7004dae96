import { type GuildContext, type JobContext, job, type Message, reportFailure, UserError } from "edgewise";
import { isTransient } from "edgewise/errors";
import * as z from "zod";
import { Authority } from "../authority.ts";
import type { BotContext } from "../blocks/index.ts";
import { explainUnavailableRule } from "../blocks/index.ts";
import { type PastRun, recordRun } from "../history.ts";
import { getRemainingSteps, isEssential, isSkipped, skipStep } from "../priority.ts";
import { Run, type RunState, runs, waitingRuns } from "../run.ts";
import { runStep, shouldRetry, withMemberQueue } from "../steps.ts";
import { featureId, loadRules } from "../store.ts";
import { skipCommittedStep } from "../upgrade.ts";
import { alertAboutRule } from "./alert.ts";

/** With fewer calls left than this, the next step waits for a fresh invocation. */
const minCallsForStep = 20;

export const runRuleJob = job({
  name: "rules.run",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  retry: {
    // About half an hour. Only essential steps use all of these.
    attempts: 12,
    shouldRetry: isTransient,
    // Failures are shown in the rule's history, and `failRun` alerts staff to those that matter.
    alertAfter: false,
    onGiveUp(ctx, { id }, { problem }) {
      const state = runs.get(ctx, id);
      if (state) failRun(ctx, state, problem);
    },
  },
  run: async (ctx, { id }) => (await advanceRun(ctx, id)).next,
});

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

function failRun(ctx: GuildContext, state: RunState, problem: string): Progress {
  if (state.protects) alertAboutRule(ctx, state, "stopped", problem);
  return endRun(ctx, state, "failed", problem);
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
export async function advanceRun(ctx: JobContext, id: string, { wantsAnswer = false } = {}): Promise<Progress> {
  const state = runs.get(ctx, id);
  if (!state) return {};
  if (isPaused(state)) return { next: new Date(state.resumeAt ?? 0) };
  skipCommittedStep(ctx, state);
  try {
    if (!(await isRuleEnabled(ctx, state))) return stopRun(ctx, state);
    // After a delay the rule is already under way, so its remaining steps still get their turn.
    const unavailable = state.done.length === 0 ? explainUnavailableRule(ctx, state.rule) : undefined;
    if (unavailable) return failRun(ctx, state, unavailable);
    const run = new Run(await Authority.fetch(ctx, state.authorId), state);
    const hiddenReason = state.done.length === 0 ? await explainHiddenChannel(run) : undefined;
    return hiddenReason ? endRun(ctx, state, "skipped", hiddenReason) : await runSteps(ctx, run, wantsAnswer);
  } catch (error) {
    if (shouldRetry(ctx, error, getRemainingSteps(state))) throw error;
    return failRun(ctx, state, reportFailure(ctx, error));
  }
}

/**
 * Explains why the author cannot see the event's channel, if so. Otherwise a rule could leak a hidden channel to them.
 */
export async function explainHiddenChannel({ ctx, authority, event }: Run): Promise<string | undefined> {
  // A voice room is deleted as soon as its last member leaves, so it may be gone by now.
  if (event.trigger === "voice_leave" && authority.isAdministrator) return undefined;
  try {
    await authority.assertPermissions([], event.channelId);
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return reportFailure(ctx, error);
    throw error;
  }
}

async function runSteps(ctx: JobContext, run: Run, wantsAnswer: boolean): Promise<Progress> {
  const { state } = run;
  const answers: Message[] = [];
  if (wantsAnswer) run.answer = (message) => answers.push(message);
  for (const step of getRemainingSteps(state)) {
    if (!hasWorkLeft(ctx, state)) break;
    if (isPaused(state) || answers.length > 0 || ctx.callsLeft() < minCallsForStep) {
      recordRun(ctx, state, "waiting", state.problem);
      const next = new Date(Math.max(state.resumeAt ?? 0, Date.now()));
      return { next, problem: state.problem, answer: answers[0] };
    }
    if (isSkipped(ctx, state, step)) {
      skipStep(state, step);
      continue;
    }
    // Check again that the rule is enabled: the previous step may have taken seconds, and the queue minutes.
    const isEnabled = await withMemberQueue(run, step, async () => {
      if (!(await isRuleEnabled(ctx, state))) return false;
      await runStep(ctx, run, step);
      return true;
    });
    if (!isEnabled) return stopRun(ctx, state);
  }
  if (state.isThrottled) state.done.push(ctx.t("The remaining steps were skipped because the rule reached a limit."));
  return { ...endRun(ctx, state, state.problem === undefined ? "done" : "failed", state.problem), answer: answers[0] };
}

function hasWorkLeft(ctx: BotContext, state: RunState): boolean {
  return (
    (!state.isThrottled && state.problem === undefined) ||
    getRemainingSteps(state).some((step) => isEssential(ctx, step))
  );
}

async function isRuleEnabled(ctx: GuildContext, { ruleId }: RunState): Promise<boolean> {
  const current = (await loadRules(ctx)).find(({ id }) => id === ruleId);
  return current?.rule.enabled === true && ctx.settings.isOn(featureId);
}

function isPaused({ resumeAt = 0 }: RunState): boolean {
  return resumeAt > Date.now();
}

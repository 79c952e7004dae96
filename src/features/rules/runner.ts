import * as z from "zod";
import { type GuildContext, job, type Message, reportFailure, UserError } from "../../framework/index.ts";
import { alertStopped } from "./alerts.ts";
import { Authority } from "./authority.ts";
import { type PastRun, record } from "./history.ts";
import { isEssential, isSkipped, passOver, remainingSteps } from "./priority.ts";
import { Run, type RunState, runs, waiting } from "./run.ts";
import { inQueue, shouldRetry, takeStep } from "./steps.ts";
import { featureId, savedRules } from "./store.ts";

/** One invocation may make only so many calls. */
const actionsPerTurn = 5;

/** Ends the waiting runs of rules that were disabled or deleted. Their timers still fire, but find nothing to do. */
export function stopWaiting(ctx: GuildContext, ruleIds: readonly string[]): void {
  for (const [id, { ruleId }] of waiting.entries(ctx)) {
    const state = ruleIds.includes(ruleId) && runs.get(ctx, id);
    if (state) stop(ctx, state);
  }
}

function stop(ctx: GuildContext, state: RunState): Turn {
  return end(ctx, state, "stopped", ctx.t("The rule was turned off."));
}

export function end(ctx: GuildContext, state: RunState, outcome: PastRun["outcome"], problem?: string): Turn {
  runs.delete(ctx, state.id);
  waiting.delete(ctx, state.id);
  record(ctx, state, outcome, problem);
  return { problem };
}

export const carryOn = job({
  name: "rules.run",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  run: (ctx, { id }) => withRunLock(ctx, id, async () => (await takeTurn(ctx, id, { attempt: ctx.attempt })).next),
});

/**
 * Prevents a run from executing twice at once: a custom command runs the first steps while the job is already
 * scheduled, and a restarted timer can call again while its first call is still running.
 */
export function withRunLock<T>(ctx: GuildContext, id: string, work: () => Promise<T>): Promise<T> {
  return ctx.lock(`rules/run/${id}`, work);
}

interface Turn {
  /** When to continue, or `undefined` if the run has ended. */
  readonly next?: Date;
  readonly problem?: string;
  readonly answer?: Message;
}

/**
 * Runs steps until a delay, the reply that a command is waiting for, or the end. Throws only if the job should retry.
 */
export async function takeTurn(
  ctx: GuildContext,
  id: string,
  { attempt, wantsAnswer }: { attempt: number; wantsAnswer?: boolean },
): Promise<Turn> {
  const state = runs.get(ctx, id);
  if (!state) return {};
  if (isPaused(state)) return { next: new Date(state.resumeAt ?? 0) };
  const [interrupted] = state.isCommitted ? remainingSteps(state) : [];
  if (interrupted) {
    passOver(state, interrupted, ctx.t("I was interrupted in the next step, and did not risk doing it twice."));
  }
  try {
    if (!(await isStillOn(ctx, state))) return stop(ctx, state);
    const run = new Run(await Authority.of(ctx, state.authorId), state);
    const unseen = state.done.length === 0 ? await whyUnseen(run) : undefined;
    return unseen ? end(ctx, state, "skipped", unseen) : await takeSteps(run, attempt, wantsAnswer);
  } catch (error) {
    if (shouldRetry(error, attempt, remainingSteps(state))) throw error;
    const problem = reportFailure(ctx, error);
    if (state.protects) alertStopped(ctx, state, problem);
    return end(ctx, state, "failed", problem);
  }
}

/**
 * Explains why the author cannot see the event's channel, if so. Otherwise a rule could leak a hidden channel to them.
 */
export async function whyUnseen({ ctx, authority, happening }: Run): Promise<string | undefined> {
  try {
    await authority.assertMay([], happening.channelId);
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return reportFailure(ctx, error);
    throw error;
  }
}

async function takeSteps(run: Run, attempt: number, wantsAnswer: boolean | undefined): Promise<Turn> {
  const { ctx, state } = run;
  const answers: Message[] = [];
  if (wantsAnswer) run.answer = (message) => answers.push(message);
  let actions = 0;
  for (const step of remainingSteps(state)) {
    if (!hasWorkLeft(state)) break;
    if (isPaused(state) || answers.length > 0 || actions >= actionsPerTurn) {
      record(ctx, state, "waiting", state.problem);
      const next = new Date(Math.max(state.resumeAt ?? 0, Date.now()));
      return { next, problem: state.problem, answer: answers[0] };
    }
    if (isSkipped(state, step)) {
      passOver(state, step);
      continue;
    }
    // Check again that the rule is enabled: the previous step may have taken seconds, and the queue minutes.
    const acted = await inQueue(run, step, async () =>
      (await isStillOn(ctx, state)) ? takeStep(run, step, attempt) : undefined,
    );
    if (acted === undefined) return stop(ctx, state);
    if (acted) actions++;
  }
  if (state.isThrottled) state.done.push(ctx.t("The other steps were skipped, because the rule was over a limit."));
  return { ...end(ctx, state, state.problem === undefined ? "done" : "failed", state.problem), answer: answers[0] };
}

function hasWorkLeft(state: RunState): boolean {
  return (!state.isThrottled && state.problem === undefined) || remainingSteps(state).some(isEssential);
}

async function isStillOn(ctx: GuildContext, { ruleId }: RunState): Promise<boolean> {
  const current = (await savedRules(ctx)).find(({ id }) => id === ruleId);
  return current?.rule.enabled === true && ctx.settings.isOn(featureId);
}

function isPaused({ resumeAt = 0 }: RunState): boolean {
  return resumeAt > Date.now();
}

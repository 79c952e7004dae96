// Decides which steps still run when a rule is over a limit or one of its steps has failed.

import type { Effect } from "./blocks/block.ts";
import type { BotContext } from "./blocks/index.ts";
import { findBlock } from "./blocks/index.ts";
import type { BlockInstance } from "./format.ts";
import type { RunState } from "./run.ts";

/**
 * If the key's step fails or is skipped, these are skipped too. A webhook may decide who gets a role, and "add Member,
 * then remove Visitor" must not leave someone with neither role.
 */
const dependents = new Map([
  ["webhook", ["add_role", "remove_role"]],
  ["add_role", ["remove_role"]],
]);

export function getEffect(ctx: BotContext, { type }: BlockInstance): Effect | undefined {
  const block = findBlock(ctx, type);
  return block?.kind === "action" ? block.effect : undefined;
}

export function isProtective(ctx: BotContext, step: BlockInstance): boolean {
  const effect = getEffect(ctx, step);
  return effect === "deletion" || effect === "punishment";
}

/** Essential steps are never throttled. Role changes are included, since a role may mute a member or grant access. */
export function isEssential(ctx: BotContext, step: BlockInstance): boolean {
  return isProtective(ctx, step) || getEffect(ctx, step) === "membership";
}

/** Whether the step still runs after the run has been throttled or another step has failed. */
export function isAlwaysRun(ctx: BotContext, step: BlockInstance): boolean {
  return isEssential(ctx, step) || getEffect(ctx, step) === "local";
}

export function getStepsBeforeDelay(steps: readonly BlockInstance[]): readonly BlockInstance[] {
  const delay = steps.findIndex(({ type }) => type === "delay");
  return delay === -1 ? steps : steps.slice(0, delay);
}

/** Moves a deletion ahead of punishments and role changes, which can wait minutes for a queue or for Postgres. */
export function withDeletionFirst(ctx: BotContext, steps: readonly BlockInstance[]): BlockInstance[] {
  const at = steps.findIndex((step) => getEffect(ctx, step) === "deletion");
  const before = steps.slice(0, Math.max(0, at));
  // It cannot move ahead of a delay, or of a reaction, which needs the message to exist.
  const barrier = before.findLastIndex(({ type }) => type === "delay" || type === "react");
  const to = before.findIndex((step, index) => index > barrier && isEssential(ctx, step));
  return to === -1 ? [...steps] : steps.toSpliced(at, 1).toSpliced(to, 0, ...steps.slice(at, at + 1));
}

export function getRemainingSteps({ rule, done }: RunState): BlockInstance[] {
  return rule.steps.slice(done.length);
}

export function isSkipped(ctx: BotContext, state: RunState, step: BlockInstance): boolean {
  if (step.type === "remove_role" && state.givenRoles?.includes(String(step.role))) return false;
  if (state.blockedTypes?.includes(step.type)) return true;
  return (state.isThrottled === true || state.problem !== undefined) && !isAlwaysRun(ctx, step);
}

/** Moves on from a step that was skipped or has failed, and blocks the steps that depend on it. */
export function skipStep(state: RunState, step: BlockInstance, problem?: string): void {
  state.blockedTypes = [...new Set(state.blockedTypes).union(new Set(dependents.get(step.type)))];
  state.problem ??= problem;
  state.done.push("");
}

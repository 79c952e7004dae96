import { type Cooldown, type GuildContext, minute, reportFailure, UserError } from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import type { SavedRule } from "./format.ts";
import { recordRun } from "./history.ts";
import { alertAboutRule } from "./jobs/alert.ts";
import { isAlwaysRun, isEssential, isProtective, withDeletionFirst } from "./priority.ts";
import { createRunState, type RunState, runs, waitingRuns } from "./run.ts";
import type { TriggerEvent } from "./trigger-event.ts";

const runsPerMinute = { member: 10, rule: 60, server: 120 };
const maxWaiting = { member: 25, server: 1000 };
const maxRulesPerEvent = 10;

/** Stores a run for a rule's custom command. Throws a `UserError` for the member if a rate limit is exceeded. */
export function admitCommandRun(ctx: GuildContext, saved: SavedRule, event: TriggerEvent): RunState {
  const state = createRunState(saved, event);
  try {
    enforceLimits(ctx, state);
  } catch (error) {
    recordRun(ctx, state, "skipped", reportFailure(ctx, error));
    throw error;
  }
  return saveRun(ctx, state);
}

/** Stores a run for each rule that an event matched. Over a limit, a rule runs only its essential steps, if any. */
export function admitMatchedRuns(ctx: GuildContext, matched: readonly SavedRule[], event: TriggerEvent): RunState[] {
  return matched.flatMap((saved, index) => {
    const steps = withDeletionFirst(ctx, saved.rule.steps);
    const rule = { ...saved.rule, steps };
    const state = { ...createRunState(saved, event), rule, protects: steps.some((step) => isProtective(ctx, step)) };
    const isNeeded = steps.some((step) => isEssential(ctx, step));
    // No limit would skip any of its steps, so it does not use up the allowance that other rules share.
    if (isNeeded && steps.every((step) => isAlwaysRun(ctx, step))) return saveRun(ctx, state);

    const limit = findExceededLimit(ctx, state, index);
    if (limit === undefined) return saveRun(ctx, state);
    if (isNeeded) return saveRun(ctx, { ...state, isThrottled: true });
    recordRun(ctx, state, "skipped", limit);
    return [];
  });
}

function findExceededLimit(ctx: GuildContext, state: RunState, index: number): string | undefined {
  if (index >= maxRulesPerEvent)
    return ctx.t("A single event can trigger at most {most} rules.", { most: maxRulesPerEvent });
  try {
    enforceLimits(ctx, state);
    return undefined;
  } catch (error) {
    alertAboutRule(ctx, state, "throttled");
    return reportFailure(ctx, error);
  }
}

function enforceLimits(ctx: GuildContext, state: RunState): void {
  const { ruleId, happening: event } = state;
  const cooldowns: Cooldown[] = [
    { name: `rules.member.${ruleId}`, per: "user", uses: runsPerMinute.member, window: minute },
    { name: `rules.rule.${ruleId}`, per: "server", uses: runsPerMinute.rule, window: minute },
    { name: "rules.server", per: "server", uses: runsPerMinute.server, window: minute },
  ];
  // Check the cooldowns first, so that a flood does not read every waiting run once per message.
  spendCooldowns({ storage: ctx.storage, user: event.user }, cooldowns);
  if (!hasDelay(state)) return;
  const all = waitingRuns.entries(ctx);
  const theirs = all.filter(([, { userId }]) => userId === event.user.id);
  if (all.length >= maxWaiting.server || theirs.length >= maxWaiting.member) {
    throw new UserError("Too many rules are already waiting to run. Try again later.");
  }
}

function saveRun(ctx: GuildContext, state: RunState): RunState {
  if (hasDelay(state)) waitingRuns.set(ctx, state.id, { ruleId: state.ruleId, userId: state.happening.user.id });
  runs.set(ctx, state.id, state);
  return state;
}

function hasDelay({ rule }: RunState): boolean {
  return rule.steps.some(({ type }) => type === "delay");
}

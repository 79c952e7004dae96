import { hour, minute } from "../text/duration.ts";

// A token bucket for the DMs that nobody asked for. Discord publishes no limit, so the numbers are cautious guesses.

/**
 * The share of the bucket that each kind of DM must leave for those above it:
 * - `notice`: a moderator's own action.
 * - `automatic`: a rule's punishment or an alert to an admin. A raid or an outage sets off many at once.
 * - `bulk`: everything else.
 */
const reserves = { notice: 0, automatic: 0.25, bulk: 0.5 };
export type BudgetPriority = keyof typeof reserves;

const pauses = { "too-fast": 15 * minute, quarantined: hour };
export type PauseCause = keyof typeof pauses;

/** A full bucket holds this much of the hourly rate. */
const burstWindow = 10 * minute;

export interface DmBudget {
  readonly tokens: number;
  /** When `tokens` was counted. During a pause it is the pause's end, so nothing refills until then. */
  readonly countedAt: number;
  readonly pausedBy?: PauseCause;
}

/** Why a DM can't be sent now, and the earliest time to try again. */
export interface DmHold {
  readonly cause: PauseCause | "budget";
  readonly retryAt: number;
}

export function findActivePause(budget: DmBudget | undefined, now: number): DmHold | undefined {
  return budget?.pausedBy && budget.countedAt > now ? { cause: budget.pausedBy, retryAt: budget.countedAt } : undefined;
}

/** Takes one DM from the budget, which starts full. */
export function spendDmBudget(
  budget: DmBudget | undefined,
  { priority, perHour, now }: { priority: BudgetPriority; perHour: number; now: number },
): DmBudget | DmHold {
  const paused = findActivePause(budget, now);
  if (paused) return paused;
  const capacity = (perHour * burstWindow) / hour;
  const refilled = budget ? budget.tokens + (Math.max(0, now - budget.countedAt) * perHour) / hour : capacity;
  const tokens = Math.min(capacity, refilled);
  const missing = 1 + capacity * reserves[priority] - tokens;
  if (missing > 0) return { cause: "budget", retryAt: now + Math.ceil((missing * hour) / perHour) + 1 };
  return { tokens: tokens - 1, countedAt: now };
}

/** Pauses all DMs. Afterwards, a single DM tests whether Discord accepts them again. A pause is never shortened. */
export function pauseDmBudget(budget: DmBudget | undefined, cause: PauseCause, now: number): DmBudget {
  const endsAt = now + pauses[cause];
  return budget && budget.countedAt > endsAt ? budget : { tokens: 1, countedAt: endsAt, pausedBy: cause };
}

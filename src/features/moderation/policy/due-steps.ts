import { compareSeverity, type EscalationStep, getStepKey } from "./steps.ts";

/** A warning that has neither expired nor been voided, or the one that made a step fire. */
export interface Warning {
  readonly id: string;
  readonly at: number;
}

/** The warning that last made each step fire for a member, by step key. */
export type FiredSteps = Readonly<Record<string, Warning>>;

interface MemberRecord {
  readonly warnings: readonly Warning[];
  readonly fired: FiredSteps;
  /** Warnings from this time or earlier have expired. */
  readonly expiredAt: number;
}

/**
 * Lists the steps that a member has reached and that haven't fired yet, mildest first. A step can fire again only once
 * the warning that fired it has stopped counting.
 */
export function listDueSteps(
  steps: readonly EscalationStep[],
  { warnings, fired, expiredAt }: MemberRecord,
  now: number,
): EscalationStep[] {
  const isDue = (step: EscalationStep): boolean => {
    const since = Math.max(expiredAt, step.period === undefined ? 0 : now - step.period);
    const counted = warnings.filter(({ at }) => at > since);
    if (counted.length < step.warnings) return false;
    const last = fired[getStepKey(step)];
    if (!last || last.at <= since) return true;
    // If that warning was voided, the member must have dropped below the step and reached it anew.
    return counted.length === step.warnings && !counted.some(({ id }) => id === last.id);
  };
  return steps.filter(isDue).toSorted(compareSeverity);
}

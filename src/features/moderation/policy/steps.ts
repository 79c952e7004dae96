import { day, type Permission, type Translate } from "edgewise";
import { compactDuration } from "edgewise/text";
import * as z from "zod";

export const maxSteps = 10;
export const maxWarnings = 100;
export const maxBan = 365 * day;
export const maxTimeout = 28 * day;
/** The guild object keeps warnings for this long, so no period or lifetime can be longer. */
export const maxWarningAge = 365 * day;

/** From the mildest to the harshest. */
const stepActions = ["timeout", "kick", "ban"] as const;

export const escalationStep = z
  .object({
    warnings: z.int().min(1).max(maxWarnings),
    /** Without it, every warning that hasn't expired counts. */
    period: z.int().min(1000).max(maxWarningAge).optional(),
    action: z.enum(stepActions),
    /** Without it, a ban is permanent. */
    duration: z.int().min(1000).max(maxBan).optional(),
  })
  .refine(
    ({ action, duration }) => action !== "timeout" || (duration !== undefined && duration <= maxTimeout),
    "A timeout needs a duration of up to 28 days.",
  )
  .refine(({ action, duration }) => action !== "kick" || duration === undefined, "A kick can't have a duration.");

export type EscalationStep = z.output<typeof escalationStep>;

export const permissionByAction: Readonly<Record<EscalationStep["action"], Permission>> = {
  timeout: "ModerateMembers",
  kick: "KickMembers",
  ban: "BanMembers",
};

/** Identifies a step by its condition, so that changing its punishment doesn't make it fire again. */
export function getStepKey({ warnings, period }: EscalationStep): string {
  return `${warnings}/${period ?? ""}`;
}

/** Sorts the mildest step first. */
export function compareSeverity(a: EscalationStep, b: EscalationStep): number {
  const rank = ({ action }: EscalationStep): number => stepActions.indexOf(action);
  const length = ({ duration }: EscalationStep): number => duration ?? Number.MAX_SAFE_INTEGER;
  return rank(a) - rank(b) || length(a) - length(b) || a.warnings - b.warnings;
}

/** Formats a step in the form that `parseSteps` reads back. */
export function formatStep({ warnings, period, action, duration }: EscalationStep): string {
  const within = period === undefined ? "" : ` in ${compactDuration(period)}`;
  const length = duration === undefined ? "" : ` ${compactDuration(duration)}`;
  return `${warnings} ${warnings === 1 ? "warning" : "warnings"}${within}: ${action}${length}`;
}

export function describeCondition(t: Translate, { warnings, period }: EscalationStep): string {
  if (period === undefined) return t.plural(warnings, "{count} warning", "{count} warnings");
  return t.plural(warnings, "{count} warning in {period}", "{count} warnings in {period}", {
    period: { duration: period },
  });
}

export function describePunishment(t: Translate, { action, duration }: EscalationStep): string {
  if (action === "kick") return t("kick");
  if (duration === undefined) return t("permanent ban");
  const time = { duration };
  return action === "ban" ? t("ban for {time}", { time }) : t("timeout for {time}", { time });
}

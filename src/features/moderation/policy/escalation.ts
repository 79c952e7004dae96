import {
  findUser,
  type GuildContext,
  type JobContext,
  job,
  type MemberContext,
  mention,
  type Person,
  persistedMap,
  reportFailure,
  snowflake,
  withServerLocale,
} from "edgewise";
import { canUseCommand } from "edgewise/commands";
import { isTransient } from "edgewise/errors";
import { assertBotHasPermissions, computePermissions, fetchRoleHierarchy, type RoleHierarchy } from "edgewise/members";
import * as z from "zod";
import { type AutomaticResult, punishAutomatically } from "../automatic.ts";
import { getCase } from "../cases/local.ts";
import { checkRequest } from "../execute.ts";
import { formatCaseNumber } from "../format.ts";
import { postToLog } from "../notifications.ts";
import type { Case } from "../schema.ts";
import { type FiredSteps, listDueSteps } from "./due-steps.ts";
import { escalationSettings } from "./settings.ts";
import {
  describeCondition,
  describePunishment,
  type EscalationStep,
  escalationStep,
  getStepKey,
  permissionByAction,
} from "./steps.ts";
import { getExpiryCutoff, listActiveWarnings } from "./warnings.ts";

/** The ID of an escalation's case is this, followed by the ID of the warning that set it off. */
const caseIdPrefix = "escalation/";

/** By user ID. */
export const firedSteps = persistedMap<FiredSteps>("moderation.escalation");

const escalationSchema = z.object({
  userId: snowflake,
  warningId: z.string(),
  step: escalationStep,
  /** The moderator who gave the warning by hand, if anyone did. */
  causedBy: snowflake.optional(),
});
type Escalation = z.output<typeof escalationSchema>;

interface Outcome {
  readonly message: string;
  readonly hasFailed?: boolean;
}

interface Offense {
  readonly hierarchy?: RoleHierarchy;
  readonly target: Person;
  /** A recorded warning, or any case whose source is automod. */
  readonly warning: Case;
  /** The context of the member who gave the warning, or who wrote the rule that did. */
  readonly warner?: MemberContext;
}

/**
 * Applies the harshest step that the member has just reached, and returns what to tell the moderator. If there is none,
 * it makes no calls. It never throws, since the warning stands either way. Don't hold the user's lock while calling it.
 */
export async function escalate(ctx: GuildContext, offense: Offense): Promise<string[]> {
  const due = listStepsReached(ctx, offense.target.id);
  const allowed = due.filter((step) => mayTrigger(offense, step));
  const escalation = claimSteps(ctx, offense, allowed);
  const notes = escalation ? [await applyStep(ctx, escalation, offense)] : [];
  const harshest = due.at(-1);
  return harshest && !allowed.includes(harshest) ? [...notes, await reportWithheldStep(ctx, offense, harshest)] : notes;
}

/** Otherwise anyone who may warn could remove any member, just by warning them often enough. */
function mayTrigger({ warner }: Offense, { action }: EscalationStep): boolean {
  return !warner || action === "timeout" || canUseCommand(warner, action);
}

/** The step isn't claimed, so it fires at the next warning from someone who may trigger it. */
async function reportWithheldStep(
  ctx: GuildContext,
  { target, warning }: Offense,
  step: EscalationStep,
): Promise<string> {
  const withheld = { userId: target.id, warningId: warning.id, step };
  const explain = (reader: GuildContext): string =>
    reader.t("{step} I haven't applied it, because it takes {permissions}, which {moderator} doesn't have.", {
      step: describeStep(reader, withheld),
      permissions: { permissions: [permissionByAction[step.action]] },
      moderator: mention.user(warning.moderatorId),
    });
  await postToLog(ctx, { content: explain(withServerLocale(ctx)) }, `escalation-withheld/${warning.id}`);
  return explain(ctx);
}

async function applyStep(ctx: GuildContext, escalation: Escalation, offense: Offense): Promise<string> {
  try {
    const attempt = (run: JobContext): Promise<Outcome> => run.step("punish", () => punish(ctx, escalation, offense));
    const outcome = await finishEscalation.startInline(ctx, escalation, attempt);
    const { source } = offense.warning;
    if (outcome.hasFailed && (source === "rule" || source === "automod")) await logOutcome(ctx, escalation, outcome);
    return outcome.message;
  } catch (error) {
    reportFailure(ctx, error);
    return ctx.t("{step} I couldn't do that just now, so I'll keep trying.", { step: describeStep(ctx, escalation) });
  }
}

/** The warning that set off this case, if it is an escalation. */
export function findTriggeringWarning(ctx: GuildContext, { id, source }: Case): Case | undefined {
  return source === "escalation" ? getCase(ctx, id.slice(caseIdPrefix.length)) : undefined;
}

/** Takes over after an outage or a restart. Nobody is waiting for a reply then, so the outcome goes to the log. */
export const finishEscalation = job({
  name: "moderation.escalate",
  payload: escalationSchema,
  key: ({ warningId }) => warningId,
  async run(ctx, escalation) {
    await ctx.step("punish", async () => {
      const { userId, warningId } = escalation;
      const stillCounts = listActiveWarnings(ctx, userId).some(({ id }) => id === warningId);
      const target = stillCounts && ctx.settings.isOn("moderation") && (await findUser(ctx, userId));
      if (!target) return releaseSteps(ctx, escalation);
      await logOutcome(ctx, escalation, await punish(withServerLocale(ctx), escalation, { target }));
    });
  },
});

/** The steps that the member has reached and that haven't fired yet, mildest first. */
function listStepsReached(ctx: GuildContext, userId: string): EscalationStep[] {
  const { steps } = ctx.settings.get(escalationSettings);
  if (steps.length === 0) return [];
  const warnings = listActiveWarnings(ctx, userId).map(({ id, createdAt }) => ({ id, at: createdAt.getTime() }));
  const fired = firedSteps.get(ctx, userId) ?? {};
  return listDueSteps(steps, { warnings, fired, expiredAt: getExpiryCutoff(ctx) }, Date.now());
}

/** Marks the steps as fired. Await nothing after listing them, so that only one of several warnings can claim them. */
function claimSteps(
  ctx: GuildContext,
  { target, warning }: Offense,
  due: readonly EscalationStep[],
): Escalation | undefined {
  const step = due.at(-1);
  if (!step) return undefined;
  const mark = { id: warning.id, at: warning.createdAt.getTime() };
  const claimed = Object.fromEntries(due.map((one) => [getStepKey(one), mark]));
  firedSteps.set(ctx, target.id, { ...firedSteps.get(ctx, target.id), ...claimed });
  const causedBy = warning.source === "moderator" ? warning.moderatorId : undefined;
  return { userId: target.id, warningId: warning.id, step, causedBy };
}

/** Lets the next warning try these steps again. */
function releaseSteps(ctx: GuildContext, { userId, warningId }: Escalation): void {
  const others = Object.entries(firedSteps.get(ctx, userId) ?? {}).filter(([, { id }]) => id !== warningId);
  firedSteps.set(ctx, userId, Object.fromEntries(others));
}

/** It throws only if trying again could help. */
async function punish(ctx: GuildContext, escalation: Escalation, offense: Omit<Offense, "warning">): Promise<Outcome> {
  const { t } = ctx;
  const id = caseIdPrefix + escalation.warningId;
  const step = describeStep(ctx, escalation);
  try {
    const earlier = getCase(ctx, id);
    const result =
      earlier && earlier.state !== "pending" ? { entry: earlier } : await carryOut(ctx, id, escalation, offense);
    if ("skipped" in result)
      return { message: t("{step} That wasn't needed. {reason}", { step, reason: result.skipped }) };
    return {
      message: t("{step} I've applied it as case #{number}.", { step, number: formatCaseNumber(result.entry) }),
    };
  } catch (error) {
    // A pending case means that Discord's response was lost, so the punishment may have happened.
    if (isTransient(error) || getCase(ctx, id)?.state === "pending") throw error;
    releaseSteps(ctx, escalation);
    const problem = reportFailure(ctx, error);
    const message = t("{step} I couldn't do that, so I'll try again at their next warning. {problem}", {
      step,
      problem,
    });
    return { message, hasFailed: true };
  }
}

async function carryOut(
  ctx: GuildContext,
  id: string,
  { step, causedBy }: Escalation,
  offense: Omit<Offense, "warning">,
): Promise<AutomaticResult> {
  const { target, hierarchy = await fetchRoleHierarchy(ctx) } = offense;
  const { action, duration } = step;
  assertBotHasPermissions(computePermissions(hierarchy.server, hierarchy.bot), [permissionByAction[action]]);
  const { t } = withServerLocale(ctx);
  const reason = t("Reached {condition}", { condition: describeCondition(t, step) });
  const source = { kind: "escalation", key: getStepKey(step), name: t("Escalation") } as const;
  const request = { id, action, target, duration, reason, source, causedBy };
  return punishAutomatically(ctx, request, await checkRequest(ctx, request, hierarchy));
}

async function logOutcome(ctx: GuildContext, { warningId }: Escalation, { message }: Outcome): Promise<void> {
  await postToLog(ctx, { content: message }, `escalation-outcome/${warningId}`);
}

function describeStep({ t }: GuildContext, { userId, step }: Escalation): string {
  return t("{user} has reached {condition} (punishment: {punishment}).", {
    user: mention.user(userId),
    condition: describeCondition(t, step),
    punishment: describePunishment(t, step),
  });
}

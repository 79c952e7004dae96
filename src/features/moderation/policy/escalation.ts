import {
  findUser,
  type GuildContext,
  type JobContext,
  job,
  mention,
  type Person,
  persistedMap,
  reportFailure,
  snowflake,
  withServerLocale,
} from "edgewise";
import { isTransient } from "edgewise/errors";
import { assertBotHasPermissions, computePermissions, fetchRoleHierarchy, type RoleHierarchy } from "edgewise/members";
import * as z from "zod";
import { type AutomaticResult, punishAutomatically } from "../automatic.ts";
import { getCase } from "../cases/local.ts";
import { formatCaseNumber } from "../format.ts";
import { postToLog } from "../notifications.ts";
import type { Case } from "../schema.ts";
import { type FiredSteps, listDueSteps } from "./due-steps.ts";
import { escalationSettings } from "./settings.ts";
import { describeCondition, describePunishment, escalationStep, getStepKey, permissionByAction } from "./steps.ts";
import { getExpiryCutoff, listActiveWarnings } from "./warnings.ts";

/** By user ID. */
export const firedSteps = persistedMap<FiredSteps>("moderation.escalation");

const escalationSchema = z.object({ userId: snowflake, warningId: z.string(), step: escalationStep });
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
}

/**
 * Applies the harshest step that the member has just reached, and returns what to tell the moderator. If there is none,
 * it makes no calls. It never throws, since the warning stands either way. Don't hold the user's lock while calling it.
 */
export async function escalate(ctx: GuildContext, offense: Offense): Promise<string[]> {
  const escalation = claimDueStep(ctx, offense);
  if (!escalation) return [];
  try {
    const attempt = (run: JobContext): Promise<Outcome> => run.step("punish", () => punish(ctx, escalation, offense));
    const outcome = await finishEscalation.startInline(ctx, escalation, attempt);
    const { source } = offense.warning;
    if (outcome.hasFailed && (source === "rule" || source === "automod")) await logOutcome(ctx, escalation, outcome);
    return [outcome.message];
  } catch (error) {
    reportFailure(ctx, error);
    return [ctx.t("{step} I couldn't do that just now, so I'll keep trying.", { step: describeStep(ctx, escalation) })];
  }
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

/** It is synchronous, so that only one of several concurrent warnings can claim a step. */
function claimDueStep(ctx: GuildContext, { target, warning }: Offense): Escalation | undefined {
  const { steps } = ctx.settings.get(escalationSettings);
  if (steps.length === 0) return undefined;
  const warnings = listActiveWarnings(ctx, target.id).map(({ id, createdAt }) => ({ id, at: createdAt.getTime() }));
  const fired = firedSteps.get(ctx, target.id) ?? {};
  const due = listDueSteps(steps, { warnings, fired, expiredAt: getExpiryCutoff(ctx) }, Date.now());
  const step = due.at(-1);
  if (!step) return undefined;
  const mark = { id: warning.id, at: warning.createdAt.getTime() };
  firedSteps.set(ctx, target.id, { ...fired, ...Object.fromEntries(due.map((one) => [getStepKey(one), mark])) });
  return { userId: target.id, warningId: warning.id, step };
}

/** Lets the next warning try these steps again. */
function releaseSteps(ctx: GuildContext, { userId, warningId }: Escalation): void {
  const others = Object.entries(firedSteps.get(ctx, userId) ?? {}).filter(([, { id }]) => id !== warningId);
  firedSteps.set(ctx, userId, Object.fromEntries(others));
}

/** It throws only if trying again could help. */
async function punish(ctx: GuildContext, escalation: Escalation, offense: Omit<Offense, "warning">): Promise<Outcome> {
  const { t } = ctx;
  const id = `escalation/${escalation.warningId}`;
  const step = describeStep(ctx, escalation);
  try {
    const earlier = getCase(ctx, id);
    const result =
      earlier && earlier.state !== "pending" ? { entry: earlier } : await carryOut(ctx, id, escalation, offense);
    if ("skipped" in result)
      return { message: t("{step} That wasn't needed. {reason}", { step, reason: result.skipped }) };
    return { message: t("{step} That's done, as case #{number}.", { step, number: formatCaseNumber(result.entry) }) };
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
  { step }: Escalation,
  offense: Omit<Offense, "warning">,
): Promise<AutomaticResult> {
  const { target, hierarchy = await fetchRoleHierarchy(ctx) } = offense;
  const { action, duration } = step;
  assertBotHasPermissions(computePermissions(hierarchy.server, hierarchy.bot), [permissionByAction[action]]);
  const { t } = withServerLocale(ctx);
  const reason = t("Reached {condition}", { condition: describeCondition(t, step) });
  const source = { kind: "escalation", key: getStepKey(step), name: t("Escalation") } as const;
  return punishAutomatically(ctx, { id, action, target, duration, reason, source }, hierarchy);
}

async function logOutcome(ctx: GuildContext, { warningId }: Escalation, { message }: Outcome): Promise<void> {
  await postToLog(ctx, { content: message }, `escalation-outcome/${warningId}`);
}

function describeStep({ t }: GuildContext, { userId, step }: Escalation): string {
  return t("{user} has reached {condition}, and the punishment for that is: {punishment}.", {
    user: mention.user(userId),
    condition: describeCondition(t, step),
    punishment: describePunishment(t, step),
  });
}

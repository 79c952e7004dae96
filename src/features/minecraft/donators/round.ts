import {
  DiscordError,
  day,
  fetchMemberState,
  type GuildContext,
  giveRole,
  hour,
  isDiscordBlock,
  isRestricted,
  localMap,
  localValue,
  reportFailure,
  takeRole,
  UserError,
  withRolesLock,
} from "../../../framework/index.ts";
import { isApproved } from "./approval.ts";
import type { Findings, RoleChange } from "./plan.ts";
import { fetchList, type Survey, surveyStep } from "./survey.ts";

/** A change takes two calls, and Cloudflare's Free plan allows a run fifty. The rest are for retries. */
const changesPerStep = 15;

/** First a survey, which files its changes in numbered batches. Then one batch a step. */
interface Round {
  readonly survey: Survey;
  readonly batches: number;
  readonly batchesDone: number;
  /** Whether something went wrong that another round may put right. */
  readonly needsAnother: boolean;
}

// A round that has lain still for an hour is out of date.
const rounds = localValue<Round>("minecraft.donators.round", { lifetime: hour });
const batches = localMap<RoleChange[]>("minecraft.donators.batches", { lifetime: 7 * day });
/** The fingerprint of the list that the roles match. It lapses, which brings the hourly full pass. */
const settled = localValue<string>("minecraft.donators.settled", { lifetime: hour });

const isOutdated = localValue<true>("minecraft.donators.outdated");

/** Puts drastic removals to staff. Returns false if that must be tried again. */
type Ask = (findings: Findings) => Promise<boolean>;

/** The next step drops any round that is under way, and goes through the members even if the list is the same. */
export function startOver(ctx: GuildContext): void {
  isOutdated.set(ctx, true);
}

function forgetRound(ctx: GuildContext): void {
  rounds.delete(ctx);
  settled.delete(ctx);
}

/** Does one step within Cloudflare's limits. Returns whether more follow. */
export async function advanceRound(ctx: GuildContext, ask: Ask): Promise<boolean> {
  if (isOutdated.get(ctx)) {
    isOutdated.delete(ctx);
    forgetRound(ctx);
  }
  const earlier = rounds.get(ctx);
  const round = earlier?.survey.isComplete ? await applyBatch(ctx, earlier) : await lookFurther(ctx, earlier, ask);
  if (round && (!round.survey.isComplete || round.batchesDone < round.batches)) {
    rounds.set(ctx, round);
    return true;
  }
  if (round) forgetRound(ctx);
  if (round && !round.needsAnother) settled.set(ctx, round.survey.fingerprint);
  return false;
}

/** `undefined` if there is nothing to do. */
async function lookFurther(ctx: GuildContext, earlier: Round | undefined, ask: Ask): Promise<Round | undefined> {
  const list = await fetchList(ctx);
  if (!earlier && settled.get(ctx) === list.fingerprint) return undefined;
  const resumed = earlier?.survey.fingerprint === list.fingerprint ? earlier : undefined;
  const { survey, changes } = await surveyStep(ctx, list, resumed?.survey);
  let count = resumed?.batches ?? 0;
  for (let start = 0; start < changes.length; start += changesPerStep) {
    batches.set(ctx, String(count++), changes.slice(start, start + changesPerStep));
  }
  const isQuestionLost = survey.isComplete && !mayRemove(ctx, survey) && !(await ask(survey.findings));
  return { survey, batches: count, batchesDone: 0, needsAnother: isQuestionLost };
}

function mayRemove(ctx: GuildContext, { isDrastic, findings }: Survey): boolean {
  return !isDrastic || isApproved(ctx, findings.signature);
}

async function applyBatch(ctx: GuildContext, round: Round): Promise<Round> {
  const key = String(round.batchesDone);
  const removes = mayRemove(ctx, round.survey);
  let { needsAnother } = round;
  for (const change of batches.get(ctx, key) ?? []) {
    if (!change.gives && !removes) continue;
    try {
      await withRolesLock(ctx, change.userId, () => apply(ctx, change));
    } catch (error) {
      // Every other change would fail too, so the batch stays for the next run.
      if (isDiscordBlock(error)) throw error;
      reportFailure(ctx, error);
      // Discord bans an address that is refused too often, so a refusal waits for the hourly pass.
      const isRefused = error instanceof UserError || (error instanceof DiscordError && error.status === 403);
      needsAnother ||= !isRefused;
    }
  }
  batches.delete(ctx, key);
  return { ...round, batchesDone: round.batchesDone + 1, needsAnother };
}

async function apply(ctx: GuildContext, { userId, roleId, tier, gives }: RoleChange): Promise<void> {
  // In a large server the survey is minutes old by now.
  const member = await fetchMemberState(ctx, userId);
  if (!member || member.roles.includes(roleId) === gives || (await isRestricted(ctx, member))) return;
  if (gives) await giveRole(ctx, userId, roleId, ctx.t("Donator sync: {tier} tier", { tier }));
  else await takeRole(ctx, userId, roleId, ctx.t("Donator sync: {tier} expired", { tier }));
}

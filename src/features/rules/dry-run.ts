import {
  findChannel,
  findUser,
  type GuildContext,
  getChannelLocation,
  reportFailure,
  serverMentions,
  UserError,
} from "../../framework/index.ts";
import { Authority } from "./authority.ts";
import { resolveFilter, resolveStep, resolveTrigger } from "./blocks/index.ts";
import { compileFilter, compileTrigger } from "./book.ts";
import { parseEmoji } from "./emoji.ts";
import { blocksOf, type Path, type Placed, type Rule } from "./format.ts";
import type { Happening } from "./happening.ts";
import { isSkipped, passOver } from "./priority.ts";
import { newRunState, Run } from "./run.ts";
import { whyUnseen } from "./runner.ts";

/** Describes the event to simulate. */
interface Sample {
  readonly userId: string;
  readonly channelId: string;
  /** The message, the command's text or the reaction's emoji. */
  readonly text?: string;
  /** In milliseconds. */
  readonly timeInVoice?: number;
}

export interface Verdict {
  readonly path: Path;
  readonly label: string;
  readonly outcome: "passed" | "stopped" | "unreached";
  /** Discord markdown, like `preview`. */
  readonly why: string;
  readonly preview?: string;
}

export interface DryRun {
  readonly wouldRun: boolean;
  readonly verdicts: readonly Verdict[];
}

/**
 * Runs a valid rule through the same matching, permission checks and planning as a real run, without performing any
 * action.
 */
export async function dryRun(ctx: GuildContext, authorId: string, rule: Rule, sample: Sample): Promise<DryRun> {
  if (!rule.trigger) throw new UserError("That rule has no trigger yet, so there is nothing to try.");
  const { t } = ctx;
  const [authority, happening] = await Promise.all([Authority.of(ctx, authorId), pretend(ctx, rule.trigger, sample)]);
  const run = new Run(authority, newRunState({ id: "", authorId, rule }, happening));
  if (happening.trigger === "command") run.answer = () => {};

  const { block, values } = resolveTrigger(rule.trigger);
  const unseen = await whyUnseen(run);
  let goesOn = !unseen && (await compileTrigger(rule.trigger))(happening);
  const outcomeOf = (passed: boolean): Verdict["outcome"] => (passed ? "passed" : "stopped");
  const why = unseen ?? block.explain(t, goesOn, values, happening);
  const verdicts: Verdict[] = [{ path: "trigger", label: t(block.label), outcome: outcomeOf(goesOn), why }];

  for (const [path, placed] of blocksOf(rule).filter(([at]) => at.startsWith("filters"))) {
    const filter = resolveFilter(placed);
    const passed = compileFilter(placed)(happening);
    verdicts.push({
      path,
      label: t(filter.block.label),
      outcome: outcomeOf(passed),
      why: filter.block.explain(t, passed, happening),
    });
    if (rule.filters.includes(placed)) goesOn &&= passed;
  }
  for (const [index, placed] of rule.steps.entries()) {
    const isReached = goesOn && !isSkipped(run.state, placed);
    const verdict: StepVerdict = isReached
      ? await tryStep(run, placed)
      : { outcome: "unreached", why: t("Not reached.") };
    verdicts.push({ path: `steps.${index}`, label: t(resolveStep(placed).block.label), ...verdict });
    if (verdict.outcome !== "passed") passOver(run.state, placed, verdict.why);
  }
  return { wouldRun: goesOn && run.state.problem === undefined, verdicts };
}

type StepVerdict = Omit<Verdict, "path" | "label">;

async function tryStep(run: Run, placed: Placed): Promise<StepVerdict> {
  const { block, values } = resolveStep(placed);
  try {
    await run.authority.assertMayUse(block, values);
    const { summary, preview } = await block.plan(run, values);
    return { outcome: "passed", why: summary, preview };
  } catch (error) {
    return { outcome: "stopped", why: reportFailure(run.ctx, error) };
  }
}

async function pretend(ctx: GuildContext, placed: Placed, sample: Sample): Promise<Happening> {
  const person = await findUser(ctx, sample.userId);
  if (!person?.member) throw new UserError("That person is not in this server.");
  const trigger = resolveTrigger(placed).block.type;
  const user = { ...person, member: person.member };
  if (trigger === "member_join") return { trigger, user };

  const { channelId, text, timeInVoice } = sample;
  const isInVoice = timeInVoice !== undefined || trigger.startsWith("voice");
  const voice = isInVoice ? { channelId, duration: timeInVoice ?? 0 } : undefined;
  const channel = await findChannel(ctx, channelId);
  const where = { trigger, user, voice, ...(channel ? getChannelLocation(channel) : { channelId }) };
  if (trigger === "message") return { ...where, messageId: "0", text };
  if (trigger === "command") return { ...where, text };
  if (!trigger.startsWith("reaction")) return where;
  return {
    ...where,
    messageId: "0",
    emoji: parseEmoji(await serverMentions(ctx).resolve(text ?? String(placed.emoji ?? "👍"))),
  };
}

import { findChannel, type GuildContext, reportFailure, UserError } from "edgewise";
import { fetchMember } from "edgewise/members";
import { getChannelLocation } from "edgewise/messages";
import { serverMentions } from "edgewise/settings";
import { Authority } from "./authority.ts";
import type { Block } from "./blocks/block.ts";
import { explainUnavailableRule, resolveFilter, resolveStep, resolveTrigger } from "./blocks/index.ts";
import { compileFilter, compileTrigger } from "./compile.ts";
import { parseEmoji } from "./emoji.ts";
import { type BlockInstance, type BlockPath, listBlocks, type Rule } from "./format.ts";
import { explainHiddenChannel } from "./jobs/run-rule.ts";
import { isSkipped, skipStep } from "./priority.ts";
import { createRunState, Run } from "./run.ts";
import type { TriggerEvent } from "./trigger-event.ts";

/** Describes the event to simulate. */
interface SampleEvent {
  readonly userId: string;
  readonly channelId: string;
  /** The message, the command's text or the reaction's emoji. */
  readonly text?: string;
  /** In milliseconds. */
  readonly timeInVoice?: number;
}

export interface Verdict {
  readonly path: BlockPath;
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
export async function dryRun(ctx: GuildContext, authorId: string, rule: Rule, sample: SampleEvent): Promise<DryRun> {
  if (!rule.trigger) throw new UserError("That rule doesn't have a trigger yet, so it can't be tested.");
  const unavailable = explainUnavailableRule(ctx, rule);
  if (unavailable) throw new UserError("{problem}", { problem: unavailable });
  const { t } = ctx;
  const [authority, event] = await Promise.all([
    Authority.fetchForEditing(ctx, authorId),
    buildEvent(ctx, rule.trigger, sample),
  ]);
  const run = new Run(authority, createRunState({ id: "", authorId, rule }, event));
  if (event.trigger === "command") run.answer = () => {};

  const { block, values } = resolveTrigger(ctx, rule.trigger);
  const hiddenReason = await explainHiddenChannel(run);
  let isMatch = !hiddenReason && (await compileTrigger(ctx, rule.trigger))(event);
  const verdicts: Verdict[] = [];
  const addVerdict = (path: BlockPath, { label }: Block, passed: boolean, why: string): void => {
    verdicts.push({ path, label: t.declared(label), outcome: passed ? "passed" : "stopped", why });
  };
  addVerdict("trigger", block, isMatch, hiddenReason ?? block.explain(t, isMatch, values, event));

  for (const [path, instance] of listBlocks(rule).filter(([at]) => at.startsWith("filters"))) {
    const filter = resolveFilter(ctx, instance).block;
    const passed = compileFilter(ctx, instance)(ctx, event);
    addVerdict(path, filter, passed, filter.explain(t, passed, event));
    if (rule.filters.includes(instance)) isMatch &&= passed;
  }
  for (const [index, instance] of rule.steps.entries()) {
    const isReached = isMatch && !isSkipped(ctx, run.state, instance);
    const verdict: StepVerdict = isReached
      ? await planStep(run, instance)
      : { outcome: "unreached", why: t("This step wasn't reached.") };
    verdicts.push({ path: `steps.${index}`, label: t.declared(resolveStep(ctx, instance).block.label), ...verdict });
    if (verdict.outcome !== "passed") skipStep(run.state, instance, verdict.why);
  }
  return { wouldRun: isMatch && run.state.problem === undefined, verdicts };
}

type StepVerdict = Omit<Verdict, "path" | "label">;

async function planStep(run: Run, instance: BlockInstance): Promise<StepVerdict> {
  const { block, values } = resolveStep(run.ctx, instance);
  try {
    await run.authority.assertCanUse(block, values);
    const { summary, preview } = await block.plan(run, values);
    return { outcome: "passed", why: summary, preview };
  } catch (error) {
    return { outcome: "stopped", why: reportFailure(run.ctx, error) };
  }
}

async function buildEvent(ctx: GuildContext, instance: BlockInstance, sample: SampleEvent): Promise<TriggerEvent> {
  const user = await fetchMember(ctx, sample.userId);
  if (!user) throw new UserError("That user isn't in this server.");
  const { type: trigger, hasChannel = true, sampleVariables: variables } = resolveTrigger(ctx, instance).block;
  if (!hasChannel) return { trigger, user, variables };

  const { channelId, text, timeInVoice } = sample;
  const isInVoice = timeInVoice !== undefined || /^voice_\w+$/.test(trigger);
  const voice = isInVoice ? { channelId, duration: timeInVoice ?? 0 } : undefined;
  const channel = await findChannel(ctx, channelId);
  const where = { trigger, user, voice, variables, ...(channel ? getChannelLocation(channel) : { channelId }) };
  if (trigger === "message") return { ...where, messageId: "0", text };
  if (trigger === "command") return { ...where, text };
  if (trigger !== "reaction" && trigger !== "reaction_remove") return where;
  const emoji = parseEmoji(await serverMentions(ctx).resolve(text ?? String(instance.emoji ?? "👍")));
  return { ...where, messageId: "0", emoji };
}

import { type GuildContext, plainLine, reportFailure, type Translate, UserError } from "edgewise";
import { findPlaceholder, listPlaceholders, unknownPlaceholderError } from "edgewise/text";
import type { Authority } from "./authority.ts";
import type { Block, Values } from "./blocks/block.ts";
import {
  explainUnavailableBlock,
  findBlock,
  getFieldValues,
  hasChannel,
  isDraft,
  supportsTrigger,
} from "./blocks/index.ts";
import { type BlockInstance, limits, listBlocks, type Rule } from "./format.ts";
import type { Field } from "./inputs.ts";
import { describeIssue, type Problem } from "./problems.ts";
import { loadRules } from "./store.ts";
import { builtInPlaceholders, templateVariables } from "./template-variables.ts";

type Finding = Omit<Problem, "path">;

const toError = (message: string, field?: string): Finding => ({ message, field });
const toWarning = (message: string, field?: string): Finding => ({ message, field, isWarning: true });
const isError = ({ isWarning }: Finding): boolean => !isWarning;

const kindsAt = { trigger: ["trigger"], filters: ["filter"], steps: ["modifier", "action"] };

/** Finds the errors and warnings in a rule for this author, apart from conflicts with other rules. */
export async function validateRule(authority: Authority, rule: Rule): Promise<Problem[]> {
  const { ctx } = authority;
  const { t } = ctx;
  const problems = Array.from(checkWholeRule(t, rule), (finding): Problem => ({ ...finding, path: "" }));
  const supplied = new Set<string>();
  let hasDestination = hasChannel(ctx, rule.trigger);

  for (const [path, instance] of listBlocks(rule)) {
    const block = findBlock(ctx, instance.type);
    const kinds = Object.entries(kindsAt).find(([list]) => path.startsWith(list))?.[1];
    const unavailable = explainUnavailableBlock(ctx, instance);
    if (!block || !kinds?.includes(block.kind)) {
      // An unknown type is probably a typo, unless a saved rule has it.
      const wasRemoved = !block && (await isInSavedRule(ctx, instance.type));
      const message =
        (wasRemoved && unavailable) ||
        t("A block of type {type} can't be used here.", { type: plainLine(instance.type) });
      problems.push({ path, message });
      continue;
    }
    const findings = [...checkPlacement(ctx, block, instance, rule), ...(await checkBlock(authority, block, instance))];
    if (unavailable) findings.push(toWarning(unavailable));
    if (rule.trigger) findings.push(...checkPlaceholders(authority.ctx, block, getFieldValues(instance), supplied));
    const destination = "destination" in block ? block.destination : undefined;
    hasDestination ||= destination === "sets";
    if (destination === "needs" && !hasDestination) {
      const message = t("This trigger has no channel to post in. Add “Send to a channel” or “Send by DM” first.");
      findings.push({ message });
    }
    for (const name of block.supplies?.(getFieldValues(instance)) ?? []) supplied.add(name);
    problems.push(...findings.map((finding) => ({ ...finding, path })));
  }
  return problems;
}

function* checkWholeRule(t: Translate, rule: Rule): Generator<Finding> {
  const json = JSON.stringify(rule);
  const most = limits.nameLength;
  if (rule.name === "") yield toError(t("Give the rule a name."), "name");
  if (rule.name.length > most) yield toError(t("Must be at most {most} characters long.", { most }), "name");
  if (json.length > limits.ruleSize) yield toError(t("This rule is too large. Split it into two rules."));
  // Postgres cannot store a NUL or an unpaired surrogate. `JSON.stringify` writes both as these escapes.
  if (/\\u(0000|d[89a-f])/.test(json.replaceAll("\\\\", ""))) {
    yield toError(t("The rule contains an invalid character. Retype its text instead of pasting it."));
  }
  if (rule.trigger?.type === "member_join" && rule.steps.some(({ type }) => type === "dm" || type === "by_dm")) {
    yield toWarning(
      t(
        "Discord may treat sending a DM to every new member as spam, so I skip these DMs when many people join at once. Posting in a channel is more reliable.",
      ),
    );
  }
  if (isDraft(rule)) yield toWarning(t("This rule is a draft. It won't run until it has a trigger and an action."));
}

function checkPlacement(ctx: GuildContext, block: Block, instance: BlockInstance, { trigger, steps }: Rule): Finding[] {
  const { t } = ctx;
  const isGroup = block.kind === "filter" && block.isGroup;
  if (!supportsTrigger(ctx, block, trigger)) return [toError(t("This block doesn't work with the rule's trigger."))];
  if (isGroup && !instance.filters?.length) return [toError(t("Add a filter to this group, or remove the group."))];
  if (!isGroup && instance.filters)
    return [toError(t("Only groups of type “all”, “any” or “not” can contain filters."))];
  const isBeforeMessage = steps.slice(steps.indexOf(instance)).some(({ type }) => type === "send" || type === "reply");
  if (block.kind !== "modifier" || isBeforeMessage) return [];
  return [toWarning(t("This block only affects later messages. Add a message after it, or remove the block."))];
}

async function checkBlock(authority: Authority, block: Block, instance: BlockInstance): Promise<Finding[]> {
  const { t } = authority.ctx;
  const parsed = block.schema.safeParse(getFieldValues(instance), { reportInput: true });
  if (!parsed.success)
    return parsed.error.issues.map((each) => toError(describeIssue(t, each), each.path[0]?.toString()));
  const values = parsed.data;
  const findings: Finding[] = [];
  for (const field of block.inputs) {
    const found: Finding[] = [];
    for (const text of listStrings(values[field.key])) found.push(...(await checkValue(authority, field, text)));
    const finding = found.find(isError) ?? found[0];
    if (finding) findings.push({ ...finding, field: field.key });
  }
  if (findings.some(isError)) return findings;
  // Skip the block's own check after a warning, since it would reject a deleted role or channel. It still runs before
  // each use.
  const refusal = await catchUserError(t, () =>
    findings.length > 0 ? authority.assertHasPermissionsFor(block) : authority.assertCanUse(block, values),
  );
  if (refusal) return [...findings, toError(refusal)];
  const advice = await block.warn?.(authority, values);
  return advice ? [...findings, toWarning(advice)] : findings;
}

async function checkValue(authority: Authority, field: Field, text: string): Promise<Finding[]> {
  const { ctx } = authority;
  const { t } = ctx;
  const refusal = await catchUserError(t, () => field.parse?.(text));
  if (refusal) return [toError(refusal)];
  if (field.kind === "role") {
    if (text === ctx.guildId) return [toError(t("Everyone already has that role. Choose another one."))];
    if (authority.hasRole(text)) return [];
    return (await isInSavedRule(ctx, text))
      ? [toWarning(t("A role selected here was deleted. Choose another one, or remove it."))]
      : [toError(t("This server has no role with the ID {id}. Choose another one.", { id: text }))];
  }
  if (field.kind !== "channel") return [];
  const channel = await authority.findChannel(text);
  if (channel && field.channelTypes?.includes(channel.type)) return [];
  if (channel) return [toError(t("That type of channel can't be used here. Choose another one."))];
  return (await isInSavedRule(ctx, text))
    ? [toWarning(t("A channel selected here was deleted, or I can no longer see it. Choose another one."))]
    : [toError(t("I couldn't find a channel with the ID {id} in this server. Choose another one.", { id: text }))];
}

/** If a saved rule uses the ID, it was valid once and has been deleted since, which should not block other edits. */
async function isInSavedRule(ctx: GuildContext, id: string): Promise<boolean> {
  const instances = (await loadRules(ctx)).flatMap(({ rule }) => listBlocks(rule));
  return instances.some(([, block]) => Object.values(block).flat().includes(id));
}

function checkPlaceholders(ctx: GuildContext, block: Block, values: Values, supplied: ReadonlySet<string>): Finding[] {
  const available = [...supplied].map((name) => templateVariables.get(name) ?? { name });
  const describe = (word: string): string =>
    findPlaceholder(word, builtInPlaceholders)
      ? ctx.t("{variable} isn't provided by the trigger or an earlier block.", { variable: `\`{${word}}\`` })
      : reportFailure(ctx, unknownPlaceholderError(word, available));
  return block.inputs.flatMap(({ key, template }) =>
    listPlaceholders(template ? listStrings(values[key]).join("\n") : "")
      .filter((word) => !findPlaceholder(word, available))
      .map((word) => toWarning(describe(word), key)),
  );
}

function listStrings(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}

async function catchUserError(t: Translate, check: () => unknown): Promise<string | undefined> {
  try {
    await check();
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return t(error.message, error.values);
    throw error;
  }
}

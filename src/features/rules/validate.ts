import {
  findPlaceholder,
  type GuildContext,
  listPlaceholders,
  plainLine,
  reportFailure,
  type Translate,
  UserError,
  unknownPlaceholderError,
} from "../../framework/index.ts";
import type { Authority } from "./authority.ts";
import type { Block, Values } from "./blocks/block.ts";
import { findBlock, getFieldValues, isDraft, supportsTrigger } from "./blocks/index.ts";
import { type BlockInstance, limits, listBlocks, type Rule } from "./format.ts";
import type { Field } from "./inputs.ts";
import { describeIssue, type Problem } from "./problems.ts";
import { loadRules } from "./store.ts";
import { builtInPlaceholders, templateVariables } from "./template-variables.ts";

type Finding = Omit<Problem, "path">;

const kindsAt = { trigger: ["trigger"], filters: ["filter"], steps: ["modifier", "action"] };

/** Finds the errors and warnings in a rule for this author, apart from conflicts with other rules. */
export async function validateRule(authority: Authority, rule: Rule): Promise<Problem[]> {
  const { t } = authority.ctx;
  const problems = checkWholeRule(t, rule).map((finding): Problem => ({ ...finding, path: "" }));
  const supplied = new Set<string>();
  let hasDestination = rule.trigger?.type !== "member_join";

  for (const [path, instance] of listBlocks(rule)) {
    const block = findBlock(instance.type);
    const kinds = Object.entries(kindsAt).find(([list]) => path.startsWith(list))?.[1];
    if (!block || !kinds?.includes(block.kind)) {
      problems.push({
        path,
        message: t("A block of type {type} can't be used here.", { type: plainLine(instance.type) }),
      });
      continue;
    }
    const findings = [...checkPlacement(t, block, instance, rule), ...(await checkBlock(authority, block, instance))];
    if (rule.trigger) findings.push(...checkPlaceholders(authority.ctx, block, getFieldValues(instance), supplied));
    const destination = "destination" in block ? block.destination : undefined;
    hasDestination ||= destination === "sets";
    if (destination === "needs" && !hasDestination) {
      findings.push({
        message: t("This trigger has no channel to post in. Add “Send to a channel” or “Send by DM” first."),
      });
    }
    for (const name of block.supplies?.(getFieldValues(instance)) ?? []) supplied.add(name);
    problems.push(...findings.map((finding) => ({ ...finding, path })));
  }
  return problems;
}

function checkWholeRule(t: Translate, rule: Rule): Finding[] {
  const findings: Finding[] = [];
  const json = JSON.stringify(rule);
  if (rule.name === "") findings.push({ field: "name", message: t("Give the rule a name.") });
  if (rule.name.length > limits.nameLength) {
    findings.push({
      field: "name",
      message: t("Must be at most {most} characters long.", { most: limits.nameLength }),
    });
  }
  if (json.length > limits.ruleSize) findings.push({ message: t("This rule is too large. Split it into two rules.") });
  // Postgres cannot store a NUL or an unpaired surrogate. `JSON.stringify` writes both as these escapes.
  if (/\\u(0000|d[89a-f])/.test(json.replaceAll("\\\\", ""))) {
    findings.push({ message: t("The rule contains an invalid character. Retype its text instead of pasting it.") });
  }
  if (rule.trigger?.type === "member_join" && rule.steps.some(({ type }) => type === "dm" || type === "by_dm")) {
    findings.push({
      isWarning: true,
      message: t(
        "Discord may treat sending a DM to every new member as spam, so I skip these DMs when many people join at once. Posting in a channel is more reliable.",
      ),
    });
  }
  if (isDraft(rule)) {
    findings.push({
      isWarning: true,
      message: t("This rule is a draft. It won't run until it has a trigger and an action."),
    });
  }
  return findings;
}

function checkPlacement(t: Translate, block: Block, instance: BlockInstance, { trigger, steps }: Rule): Finding[] {
  const isGroup = block.kind === "filter" && block.isGroup;
  if (!supportsTrigger(block, trigger)) return [{ message: t("This block doesn't work with the rule's trigger.") }];
  if (isGroup && !instance.filters?.length) return [{ message: t("Add a filter to this group, or remove the group.") }];
  if (!isGroup && instance.filters)
    return [{ message: t("Only groups of type “all”, “any” or “not” can contain filters.") }];
  if (
    block.kind !== "modifier" ||
    steps.slice(steps.indexOf(instance)).some(({ type }) => /^(send|reply)$/.test(type))
  ) {
    return [];
  }
  return [
    {
      isWarning: true,
      message: t(
        "This block only affects messages that come after it, but there aren't any. Add a message after it, or remove the block.",
      ),
    },
  ];
}

async function checkBlock(authority: Authority, block: Block, instance: BlockInstance): Promise<Finding[]> {
  const { t } = authority.ctx;
  const { data: values, error } = block.schema.safeParse(getFieldValues(instance), { reportInput: true });
  if (!values)
    return error.issues.map((issue) => ({ field: issue.path[0]?.toString(), message: describeIssue(t, issue) }));
  const findings: Finding[] = [];
  for (const field of block.inputs) {
    const found: Finding[] = [];
    for (const text of listStrings(values[field.key])) found.push(...(await checkValue(authority, field, text)));
    const finding = found.find(({ isWarning }) => !isWarning) ?? found[0];
    if (finding) findings.push({ ...finding, field: field.key });
  }
  if (findings.some(({ isWarning }) => !isWarning)) return findings;
  // Skip the block's own check after a warning, since it would reject a deleted role or channel. It still runs before
  // each use.
  const errorMessage = await catchUserError(t, () =>
    findings.length > 0 ? authority.assertHasPermissionsFor(block) : authority.assertCanUse(block, values),
  );
  if (errorMessage) return [...findings, { message: errorMessage }];
  const warning = await block.warn?.(authority, values);
  return warning ? [...findings, { message: warning, isWarning: true }] : findings;
}

async function checkValue(
  authority: Authority,
  { kind, parse, channelTypes }: Field,
  text: string,
): Promise<Finding[]> {
  const { ctx } = authority;
  const { t } = ctx;
  const errorMessage = await catchUserError(t, async () => void parse?.(text));
  if (errorMessage) return [{ message: errorMessage }];
  if (kind === "role") {
    if (text === ctx.guildId) return [{ message: t("Everyone already has that role. Choose another one.") }];
    if (authority.hasRole(text)) return [];
    return (await isInSavedRule(ctx, text))
      ? [{ isWarning: true, message: t("A role selected here was deleted. Choose another one, or remove it.") }]
      : [{ message: t("This server has no role with the ID {id}. Choose another one.", { id: text }) }];
  }
  if (kind !== "channel") return [];
  const channel = await authority.findChannel(text);
  if (channel) {
    return channelTypes?.includes(channel.type)
      ? []
      : [{ message: t("That type of channel can't be used here. Choose another one.") }];
  }
  return (await isInSavedRule(ctx, text))
    ? [
        {
          isWarning: true,
          message: t("A channel selected here was deleted, or I can no longer see it. Choose another one."),
        },
      ]
    : [{ message: t("I couldn't find a channel with the ID {id} in this server. Choose another one.", { id: text }) }];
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
      .map((word) => ({ field: key, message: describe(word), isWarning: true })),
  );
}

function listStrings(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}

async function catchUserError(t: Translate, check: () => Promise<void>): Promise<string | undefined> {
  try {
    await check();
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return t(error.message, error.values);
    throw error;
  }
}

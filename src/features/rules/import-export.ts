import { type GuildContext, plainLine, type Translate, UserError } from "edgewise";
import { serverMentions } from "edgewise/settings";
import * as z from "zod";
import { Authority } from "./authority.ts";
import type { BotContext } from "./blocks/index.ts";
import { buildRevision, commitChanges, findConflicts } from "./commit.ts";
import { isSameName, limits, type Rule, ruleSchema, type SavedRule } from "./format.ts";
import { resolveMentions } from "./mentions.ts";
import { isSameRule, normalizeRule } from "./normalize.ts";
import { describeIssue, filterErrors, formatProblems, type Problem } from "./problems.ts";
import { warnAboutRoles } from "./roles.ts";
import { loadRules } from "./store.ts";
import { validateRule } from "./validate.ts";

/** Exports a server's rules without IDs, authors or revisions. An import identifies them by name. */
export async function exportRules(ctx: GuildContext): Promise<Rule[]> {
  return (await loadRules(ctx)).map(({ rule }) => normalizeRule(ctx, rule));
}

/** Validates one rule or a list of rules, decoded from JSON or TOML. The error says where the problem is. */
export function parseRules(t: Translate, data: unknown): Rule[] {
  const list = z.array(ruleSchema).max(limits.rules);
  const { data: rules, error } = list.safeParse(Array.isArray(data) ? data : [data], { reportInput: true });
  if (rules) return rules;
  const [issue] = error.issues;
  const [index = 0, ...path] = issue?.path ?? [];
  if (path[0] === "version" && Number(issue?.input) > 1) {
    throw new UserError(
      "That rule was created with a newer version of the bot. Ask whoever hosts this bot to install the latest version.",
    );
  }
  throw new UserError("Rule {number}, at `{place}`: {problem}", {
    number: Number(index) + 1,
    place: path.join(".") || "rule",
    problem: issue ? describeIssue(t, issue) : "",
  });
}

interface ApplyOptions {
  /** Becomes the author of each new or changed rule. */
  readonly userId: string;
  /**
   * - `add`: a name that is taken by a different rule is refused.
   * - `replace`: the server ends up with exactly these rules.
   */
  readonly mode: "add" | "replace";
}

export interface ApplyResult {
  readonly added: string[];
  readonly changed: string[];
  readonly removed: string[];
  readonly warnings: string[];
}

/** Applies all of the rules or none. It is idempotent: an unchanged rule keeps its author and revision. */
export async function applyRules(
  ctx: GuildContext,
  drafts: readonly Rule[],
  { userId, mode }: ApplyOptions,
): Promise<ApplyResult> {
  const applied: ApplyResult = { added: [], changed: [], removed: [], warnings: [] };
  const [authority, before] = await Promise.all([Authority.fetchForEditing(ctx, userId), loadRules(ctx)]);
  const isSaved = (rule: Rule): boolean => before.some((saved) => isUnchanged(ctx, saved, rule));
  const mentions = serverMentions(ctx);
  const rules: Rule[] = [];
  for (const draft of drafts) {
    const { rule, problems } = isSaved(draft)
      ? { rule: draft, problems: [] }
      : await resolveMentions(ctx, draft, mentions);
    assertNoErrors(ctx, rule, problems);
    rules.push(rule);
  }
  const checked = rules.filter((rule) => !isSaved(rule));
  for (const rule of checked) {
    const problems = await validateRule(authority, rule);
    assertNoErrors(ctx, rule, filterErrors(problems));
    if (problems.length > 0) applied.warnings.push(formatRuleProblems(ctx, rule, problems));
  }

  await commitChanges(ctx, (all) => {
    const kept = all.filter((saved) => mode === "add" || rules.some((rule) => isUnchanged(ctx, saved, rule)));
    const put: SavedRule[] = [];
    for (const rule of rules.filter((each) => !kept.some((saved) => isUnchanged(ctx, saved, each)))) {
      if (!checked.includes(rule)) throw new UserError("Someone else changed the rules at the same time. Try again.");
      assertNoErrors(ctx, rule, findConflicts(ctx.t, rule, [...kept, ...put]));
      const current = all.find((saved) => isSameName(saved.rule.name, rule.name));
      applied[current ? "changed" : "added"].push(rule.name);
      put.push(buildRevision(current, userId, normalizeRule(ctx, rule)));
    }
    const gone = all.filter((saved) => ![...kept, ...put].some(({ id }) => id === saved.id));
    applied.removed.push(...gone.map(({ rule }) => rule.name));
    return { put, remove: gone.map(({ id }) => id) };
  });
  applied.warnings.push(...(await warnAboutRoles(ctx, checked)));
  return applied;
}

function isUnchanged(ctx: BotContext, saved: SavedRule, rule: Rule): boolean {
  return saved.rule.name === rule.name && isSameRule(ctx, saved.rule, rule);
}

function formatRuleProblems(ctx: GuildContext, rule: Rule, problems: readonly Problem[]): string {
  const name = plainLine(rule.name);
  return ctx.t("In the rule “{name}”: {problems}", { name, problems: formatProblems(ctx, rule, problems) });
}

function assertNoErrors(ctx: GuildContext, rule: Rule, errors: readonly Problem[]): void {
  if (errors.length > 0)
    throw new UserError("Nothing was changed. {problem}", { problem: formatRuleProblems(ctx, rule, errors) });
}

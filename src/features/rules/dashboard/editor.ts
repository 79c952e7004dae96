import { plainLine, UserError } from "edgewise";
import type { AdminContext, PageRequest, Redirect, View } from "edgewise/dashboard";
import { type BaseRevision, checkRule, saveRule } from "../editing.ts";
import type { SavedRule } from "../format.ts";
import { resolveMentions, restoreMentions } from "../mentions.ts";
import { isSameRule } from "../normalize.ts";
import { filterErrors } from "../problems.ts";
import { warnAboutRoles } from "../roles.ts";
import { loadRules } from "../store.ts";
import { renderBuilder } from "./builder.ts";
import { emptyRule, readDraft } from "./draft.ts";
import { dryRunDraft } from "./dry-run.ts";
import { rearrange } from "./rearrange.ts";
import type { BuilderState } from "./state.ts";
import { ruleTemplates } from "./templates.ts";

export async function findRule(ctx: AdminContext, id: string | undefined): Promise<SavedRule> {
  const found = (await loadRules(ctx)).find((saved) => saved.id === id);
  if (!found) throw new UserError("That rule has been deleted.");
  return found;
}

export async function openEditor(ctx: AdminContext, { params, query }: PageRequest): Promise<View> {
  if (params.id === "new") {
    const rule = ruleTemplates.get(query.get("from") ?? "")?.rule ?? emptyRule;
    return renderBuilder({ ctx, rule, problems: await checkRule(ctx, ctx.user.id, rule), isEdited: false });
  }
  const current = await findRule(ctx, params.id);
  const problems = await checkRule(ctx, ctx.user.id, current.rule, current.id);
  const rule = await restoreMentions(ctx, current.rule);
  return renderBuilder({ ctx, rule, base: current, current, problems, isEdited: false, isStrict: true });
}

/** Reads the submitted draft. It makes no Discord calls, so the draft can be shown again after any failure. */
async function readBuilderState(
  ctx: AdminContext,
  { params: { id = "new" }, form }: PageRequest,
): Promise<BuilderState> {
  const rule = readDraft(ctx, form);
  const state = { ctx, rule, form, problems: [], isEdited: true, isStrict: form.has("strict") };
  if (id === "new") return state;
  const base = { id, revision: Number(form.get("revision")) };
  // If the database is down, nobody else can have saved the rule either.
  const all = await loadRules(ctx).catch(() => [{ ...base, authorId: ctx.user.id, rule }]);
  return { ...state, base, current: all.find((saved) => saved.id === id) };
}

export async function showDraft(ctx: AdminContext, request: PageRequest): Promise<View> {
  return renderBuilder(await readBuilderState(ctx, request));
}

/**
 * Every button in the builder submits the whole draft and an `op`, such as `up steps.2`. Only saving stores the draft.
 */
export async function runOperation(ctx: AdminContext, request: PageRequest): Promise<View | Redirect> {
  const state = await readBuilderState(ctx, request);
  const { rule, base, current } = state;
  const [verb = "check", ...words] = request.form.get("op")?.split(" ") ?? [];
  if (verb === "save") return save(state, base);
  if (verb === "overwrite") return save(state, base && { ...base, revision: Number(words[0]) });
  if (verb === "copy") {
    const name = rule.name === current?.rule.name ? `${rule.name} (copy)` : rule.name;
    return save({ ...state, rule: { ...rule, name }, base: undefined, current: undefined }, undefined);
  }

  const change = rearrange(ctx, rule, verb, words, request.form);
  const problems = await checkRule(ctx, ctx.user.id, rule, base?.id);
  const { rule: resolved } = await resolveMentions(ctx, rule);
  const checked = { ...state, ...change, problems, isEdited: !current || !isSameRule(ctx, resolved, current.rule) };
  if (verb !== "try") return renderBuilder(checked);
  // A dry run does not need the rule to have a name.
  if (filterErrors(problems).some(({ path }) => path !== "")) return renderBuilder(withErrorsShown(checked));
  return renderBuilder({ ...checked, dryRun: await dryRunDraft(ctx, resolved, request.form), focus: "verdicts" });
}

async function save(state: BuilderState, base: BaseRevision | undefined): Promise<View | Redirect> {
  const { ctx, rule } = state;
  const result = await saveRule(ctx, ctx.user.id, rule, base);
  if (result.outcome === "saved") {
    const lines = [`Saved **${plainLine(rule.name)}**.`, ...(await warnAboutRoles(ctx, [rule]))];
    return { redirect: `/rules/${result.saved.id}`, notice: lines.join("\n") };
  }
  const { problems } = result;
  if (result.outcome === "invalid")
    return { ...(await renderBuilder(withErrorsShown({ ...state, problems }))), status: 422 };
  return { ...(await renderBuilder({ ...state, current: result.current, problems, focus: "conflict" })), status: 409 };
}

/** Shows every problem and focuses the first one. */
function withErrorsShown(state: BuilderState): BuilderState {
  const [first] = filterErrors(state.problems);
  const focus = [first?.path, first?.field].filter(Boolean).join(".") || "conflict";
  return { ...state, isStrict: true, focus, announcement: "Fix the problems in this rule first." };
}

import {
  type BaseRevision,
  checkRule,
  filterErrors,
  isSameRule,
  loadRules,
  resolveMentions,
  restoreMentions,
  type SavedRule,
  saveRule,
  warnAboutRoles,
} from "../../../features/rules/index.ts";
import { plainLine, UserError } from "../../../framework/index.ts";
import type { AdminContext, PageRequest, Redirect, View } from "../../page.ts";
import { builder } from "./builder.ts";
import { emptyRule, readDraft } from "./draft.ts";
import { rearrange } from "./rearrange.ts";
import type { Scene } from "./scene.ts";
import { starters } from "./starters.ts";
import { tryDraft } from "./trial.ts";

export async function findRule(ctx: AdminContext, id: string | undefined): Promise<SavedRule> {
  const found = (await loadRules(ctx)).find((saved) => saved.id === id);
  if (!found) throw new UserError("That rule has been deleted.");
  return found;
}

export async function openEditor(ctx: AdminContext, { params, query }: PageRequest): Promise<View> {
  if (params.id === "new") {
    const rule = starters.get(query.get("from") ?? "")?.rule ?? emptyRule;
    return builder({ ctx, rule, problems: await checkRule(ctx, ctx.user.id, rule), isEdited: false });
  }
  const current = await findRule(ctx, params.id);
  const problems = await checkRule(ctx, ctx.user.id, current.rule, current.id);
  const rule = await restoreMentions(ctx, current.rule);
  return builder({ ctx, rule, base: current, current, problems, isEdited: false, isStrict: true });
}

/** Reads the submitted draft. It makes no Discord calls, so the draft can be shown again after any failure. */
async function sceneOf(ctx: AdminContext, { params: { id = "new" }, form }: PageRequest): Promise<Scene> {
  const rule = readDraft(form);
  const scene = { ctx, rule, form, problems: [], isEdited: true, isStrict: form.has("strict") };
  if (id === "new") return scene;
  const base = { id, revision: Number(form.get("revision")) };
  // If the database is down, nobody else can have saved the rule either.
  const all = await loadRules(ctx).catch(() => [{ ...base, authorId: ctx.user.id, rule }]);
  return { ...scene, base, current: all.find((saved) => saved.id === id) };
}

export async function keepDraft(ctx: AdminContext, request: PageRequest): Promise<View> {
  return builder(await sceneOf(ctx, request));
}

/**
 * Every button in the builder submits the whole draft and an `op`, such as `up steps.2`. Only saving stores the draft.
 */
export async function operate(ctx: AdminContext, request: PageRequest): Promise<View | Redirect> {
  const scene = await sceneOf(ctx, request);
  const { rule, base, current } = scene;
  const [verb = "check", ...words] = request.form.get("op")?.split(" ") ?? [];
  if (verb === "save") return save(scene, base);
  if (verb === "overwrite") return save(scene, base && { ...base, revision: Number(words[0]) });
  if (verb === "copy") {
    const name = rule.name === current?.rule.name ? `${rule.name} (copy)` : rule.name;
    return save({ ...scene, rule: { ...rule, name }, base: undefined, current: undefined }, undefined);
  }

  const change = rearrange(rule, verb, words, request.form);
  const problems = await checkRule(ctx, ctx.user.id, rule, base?.id);
  const { rule: resolved } = await resolveMentions(ctx, rule);
  const checked = { ...scene, ...change, problems, isEdited: !current || !isSameRule(resolved, current.rule) };
  if (verb !== "try") return builder(checked);
  // A dry run does not need the rule to have a name.
  if (filterErrors(problems).some(({ path }) => path !== "")) return builder(refused(checked));
  return builder({ ...checked, trial: await tryDraft(ctx, resolved, request.form), focus: "verdicts" });
}

async function save(scene: Scene, base: BaseRevision | undefined): Promise<View | Redirect> {
  const { ctx, rule } = scene;
  const result = await saveRule(ctx, ctx.user.id, rule, base);
  if (result.outcome === "saved") {
    const lines = [`Saved **${plainLine(rule.name)}**.`, ...(await warnAboutRoles(ctx, [rule]))];
    return { redirect: `/rules/${result.saved.id}`, notice: lines.join("\n") };
  }
  const { problems } = result;
  if (result.outcome === "invalid") return { ...(await builder(refused({ ...scene, problems }))), status: 422 };
  return { ...(await builder({ ...scene, current: result.current, problems, focus: "conflict" })), status: 409 };
}

/** Shows every problem and focuses the first one. */
function refused(scene: Scene): Scene {
  const [first] = filterErrors(scene.problems);
  const focus = [first?.path, first?.field].filter(Boolean).join(".") || "conflict";
  return { ...scene, isStrict: true, focus, said: "The rule has problems to fix first." };
}

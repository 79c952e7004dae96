import { type GuildContext, UserError } from "edgewise";
import { Authority } from "./authority.ts";
import { buildRevision, commitChanges, findConflicts } from "./commit.ts";
import type { Rule, SavedRule } from "./format.ts";
import { resolveMentions } from "./mentions.ts";
import { isSameRule, normalizeRule } from "./normalize.ts";
import { filterErrors, formatProblems, type Problem } from "./problems.ts";
import { loadRules } from "./store.ts";
import { validateRule } from "./validate.ts";

/** The saved revision that an edit is based on. */
export type BaseRevision = Pick<SavedRule, "id" | "revision">;

type SaveResult =
  | { readonly outcome: "saved"; readonly saved: SavedRule; readonly problems: readonly Problem[] }
  | { readonly outcome: "invalid"; readonly problems: readonly Problem[] }
  /** Someone else changed or deleted the rule in the meantime. */
  | { readonly outcome: "conflict"; readonly current?: SavedRule; readonly problems: readonly Problem[] };

/** Returns the errors and warnings that saving this draft would produce. */
export async function checkRule(ctx: GuildContext, userId: string, draft: Rule, id?: string): Promise<Problem[]> {
  const [authority, all] = await Promise.all([Authority.fetchForEditing(ctx, userId), loadRules(ctx)]);
  const others = all.filter((saved) => saved.id !== id);
  const { rule, problems } = await resolveMentions(ctx, draft);
  return [...problems, ...(await validateRule(authority, rule)), ...findConflicts(ctx.t, rule, others)];
}

/** Creates a rule, or replaces `base` if that is still the latest revision. The user becomes the rule's author. */
export async function saveRule(
  ctx: GuildContext,
  userId: string,
  draft: Rule,
  base?: BaseRevision,
): Promise<SaveResult> {
  const { rule, problems } = await resolveMentions(ctx, draft);
  return problems.length > 0 ? { outcome: "invalid", problems } : storeRule(ctx, userId, rule, base);
}

async function storeRule(ctx: GuildContext, userId: string, draft: Rule, base?: BaseRevision): Promise<SaveResult> {
  const problems = await validateRule(await Authority.fetchForEditing(ctx, userId), draft);
  let result: SaveResult = { outcome: "invalid", problems };
  if (filterErrors(problems).length > 0) return result;
  const rule = normalizeRule(ctx, draft);
  await commitChanges(ctx, (all) => {
    const current = all.find(({ id }) => id === base?.id);
    if (base && current?.revision !== base.revision) {
      // Submitting the same change twice, after a double click or a lost response, is not a conflict.
      const isRepeat = current?.authorId === userId && isSameRule(ctx, current.rule, rule);
      result = isRepeat ? { outcome: "saved", saved: current, problems } : { outcome: "conflict", current, problems };
      return {};
    }
    const others = all.filter((other) => other !== current);
    const conflicts = findConflicts(ctx.t, rule, others);
    const saved = buildRevision(current, userId, rule);
    if (conflicts.length > 0) {
      result = { outcome: "invalid", problems: [...problems, ...conflicts] };
      return {};
    }
    result = { outcome: "saved", saved, problems };
    return { put: [saved] };
  });
  return result;
}

/** Anyone who manages the server can disable a rule. Enabling one requires the same permissions as saving it. */
export async function setRuleEnabled(ctx: GuildContext, userId: string, id: string, enabled: boolean): Promise<void> {
  const found = (await loadRules(ctx)).find((saved) => saved.id === id);
  if (!found) throw new UserError("That rule has been deleted.");
  if (enabled) return assertSaved(ctx, found.rule, await storeRule(ctx, userId, { ...found.rule, enabled }, found));
  await commitChanges(ctx, (all) => ({
    put: all
      .filter((saved) => saved.id === id)
      .map((saved) => buildRevision(saved, saved.authorId, { ...saved.rule, enabled })),
  }));
}

export async function deleteRule(ctx: GuildContext, { id, revision }: BaseRevision): Promise<void> {
  await commitChanges(ctx, (all) => {
    if (all.some((saved) => saved.id === id && saved.revision !== revision)) throw conflictError();
    return { remove: [id] };
  });
}

export function assertSaved(ctx: GuildContext, rule: Rule, result: SaveResult): void {
  if (result.outcome === "saved") return;
  if (result.outcome === "conflict") throw conflictError();
  throw new UserError("{problems}", { problems: formatProblems(ctx, rule, filterErrors(result.problems)) });
}

function conflictError(): UserError {
  return new UserError("Someone else just changed that rule. Review it and try again.");
}

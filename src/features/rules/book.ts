import { type GuildContext, reportFailure } from "../../framework/index.ts";
import type { Test } from "./blocks/block.ts";
import { isDraft, resolveFilter, resolveTrigger } from "./blocks/index.ts";
import type { Placed, Rule, SavedRule } from "./format.ts";
import type { Happening } from "./happening.ts";
import { rememberedRules, savedRules } from "./store.ts";

export interface Entry {
  readonly saved: SavedRule;
  readonly isTriggered: Test;
  readonly passes: Test;
}

/** The active rules, compiled and grouped by trigger type. */
export type Book = ReadonlyMap<string | undefined, readonly Entry[]>;

const books = new WeakMap<readonly SavedRule[], Book>();

/** Returns `undefined` if the rules have not been compiled since the object started or a rule changed. */
export function rememberedBook(ctx: GuildContext): Book | undefined {
  const rules = rememberedRules(ctx);
  return rules?.length === 0 ? new Map() : rules && books.get(rules);
}

export async function openBook(ctx: GuildContext): Promise<Book> {
  const rules = await savedRules(ctx);
  const book = books.get(rules) ?? (await compileAll(ctx, rules));
  books.set(rules, book);
  return book;
}

export function isLive(rule: Rule): boolean {
  return rule.enabled && !isDraft(rule);
}

async function compileAll(ctx: GuildContext, rules: readonly SavedRule[]): Promise<Book> {
  const entries: Entry[] = [];
  for (const saved of rules) {
    const { trigger, filters } = saved.rule;
    if (!trigger || !isLive(saved.rule)) continue;
    try {
      const passes = compileFilter({ type: "all", filters });
      entries.push({ saved, isTriggered: await compileTrigger(trigger), passes });
    } catch (error) {
      ctx.log.warn("A stored rule is left out", { ruleId: saved.id, reason: reportFailure(ctx, error) });
    }
  }
  return Map.groupBy(entries, ({ saved }) => saved.rule.trigger?.type);
}

export async function compileTrigger(placed: Placed): Promise<Test> {
  const { block, values } = resolveTrigger(placed);
  return (await block.compile?.(values)) ?? (() => true);
}

export function compileFilter(placed: Placed): Test {
  const { block, values } = resolveFilter(placed);
  const inner = (placed.filters ?? []).map(compileFilter);
  return (happening: Happening) =>
    block.passes(
      happening,
      values,
      inner.map((passes) => passes(happening)),
    );
}

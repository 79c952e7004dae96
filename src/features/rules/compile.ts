import { type GuildContext, reportFailure } from "edgewise";
import type { EventPredicate } from "./blocks/block.ts";
import { isActive, resolveFilter, resolveTrigger } from "./blocks/index.ts";
import type { BlockInstance, SavedRule } from "./format.ts";
import { cachedRules, loadRules } from "./store.ts";

export interface CompiledRule {
  readonly saved: SavedRule;
  readonly isTriggered: EventPredicate;
  readonly passes: EventPredicate;
}

/** The active rules, compiled and grouped by trigger type. */
export type CompiledRules = ReadonlyMap<string | undefined, readonly CompiledRule[]>;

/** Keyed by the cached array of rules. Any change replaces that array, so an entry never needs to be invalidated. */
const compiledByRules = new WeakMap<readonly SavedRule[], CompiledRules>();

/** Returns `undefined` if the rules have not been compiled since the object started or a rule changed. */
export function peekCompiledRules(ctx: GuildContext): CompiledRules | undefined {
  const rules = cachedRules.peek(ctx);
  return rules?.length === 0 ? new Map() : rules && compiledByRules.get(rules);
}

export async function loadCompiledRules(ctx: GuildContext): Promise<CompiledRules> {
  const rules = await loadRules(ctx);
  const compiled = compiledByRules.get(rules) ?? (await compileAll(ctx, rules));
  compiledByRules.set(rules, compiled);
  return compiled;
}

async function compileAll(ctx: GuildContext, rules: readonly SavedRule[]): Promise<CompiledRules> {
  const entries: CompiledRule[] = [];
  for (const saved of rules) {
    const { trigger, filters } = saved.rule;
    if (!trigger || !isActive(saved.rule)) continue;
    try {
      const passes = compileFilter({ type: "all", filters });
      entries.push({ saved, isTriggered: await compileTrigger(trigger), passes });
    } catch (error) {
      ctx.log.warn("Skipping a saved rule that could not be compiled", {
        ruleId: saved.id,
        reason: reportFailure(ctx, error),
      });
    }
  }
  return Map.groupBy(entries, ({ saved }) => saved.rule.trigger?.type);
}

export async function compileTrigger(instance: BlockInstance): Promise<EventPredicate> {
  const { block, values } = resolveTrigger(instance);
  return (await block.compile?.(values)) ?? (() => true);
}

export function compileFilter(instance: BlockInstance): EventPredicate {
  const { block, values } = resolveFilter(instance);
  const inner = (instance.filters ?? []).map(compileFilter);
  return (event) => {
    const results = inner.map((passes) => passes(event));
    return block.passes(event, values, results);
  };
}

import { type GuildContext, memoryValue, reportFailure } from "edgewise";
import type { EventPredicate } from "./blocks/block.ts";
import { type BotContext, isActive, resolveFilter, resolveTrigger } from "./blocks/index.ts";
import type { BlockInstance, SavedRule } from "./format.ts";
import { cachedRules, loadRules } from "./store.ts";
import type { TriggerEvent } from "./trigger-event.ts";

export interface CompiledRule {
  readonly saved: SavedRule;
  readonly isTriggered: EventPredicate;
  readonly passes: FilterPredicate;
}

type FilterPredicate = (ctx: GuildContext, event: TriggerEvent) => boolean;

/** The active rules, compiled and grouped by trigger type. */
export type CompiledRules = ReadonlyMap<string | undefined, readonly CompiledRule[]>;

/** Keyed by the cached array of rules. Any change replaces that array, so an entry never needs to be invalidated. */
const compiledByRules = new WeakMap<readonly SavedRule[], CompiledRules>();
const getLastLoaded = memoryValue((): { rules?: CompiledRules } => ({}));

/** Returns `undefined` if the rules have not been compiled since the object started or a rule changed. */
export function peekCompiledRules(ctx: GuildContext): CompiledRules | undefined {
  const rules = cachedRules.peek(ctx);
  return rules?.length === 0 ? new Map() : rules && compiledByRules.get(rules);
}

/** While Postgres can't refill the cache, this returns the last rules that were loaded, so that no event has to query. */
export function peekUsableRules(ctx: GuildContext): CompiledRules | undefined {
  return cachedRules.peek(ctx) ? peekCompiledRules(ctx) : getLastLoaded(ctx).rules;
}

export async function loadCompiledRules(ctx: GuildContext): Promise<CompiledRules> {
  const rules = await loadRules(ctx);
  const compiled = compiledByRules.get(rules) ?? (await compileAll(ctx, rules));
  compiledByRules.set(rules, compiled);
  getLastLoaded(ctx).rules = compiled;
  return compiled;
}

async function compileAll(ctx: GuildContext, rules: readonly SavedRule[]): Promise<CompiledRules> {
  const entries: CompiledRule[] = [];
  for (const saved of rules) {
    const { trigger, filters } = saved.rule;
    if (!trigger || !isActive(saved.rule)) continue;
    try {
      const [isTriggered, passes] = [await compileTrigger(ctx, trigger), compileFilter(ctx, { type: "all", filters })];
      entries.push({
        saved,
        isTriggered: (event) => matchSafely(ctx, saved, () => isTriggered(event)),
        passes: (current, event) => matchSafely(current, saved, () => passes(current, event)),
      });
    } catch (error) {
      ctx.log.warn("Skipping a saved rule that could not be compiled", {
        ruleId: saved.id,
        reason: reportFailure(ctx, error),
      });
    }
  }
  return Map.groupBy(entries, ({ saved }) => saved.rule.trigger?.type);
}

/** A bug in one feature's block must not keep the other rules from seeing the event. */
function matchSafely(ctx: GuildContext, { id }: SavedRule, match: () => boolean): boolean {
  try {
    return match();
  } catch (error) {
    ctx.log.warn("Skipping a rule whose trigger or filter failed", { ruleId: id, reason: reportFailure(ctx, error) });
    return false;
  }
}

export async function compileTrigger(ctx: BotContext, instance: BlockInstance): Promise<EventPredicate> {
  const { block, values } = resolveTrigger(ctx, instance);
  return (await block.compile?.(values)) ?? (() => true);
}

export function compileFilter(bot: BotContext, instance: BlockInstance): FilterPredicate {
  const { block, values } = resolveFilter(bot, instance);
  const group = (instance.filters ?? []).map((each) => compileFilter(bot, each));
  return (ctx, event) => block.passes(event, values, { ctx, inner: group.map((passes) => passes(ctx, event)) });
}

import type { Values } from "./blocks/block.ts";
import type { BotContext } from "./blocks/index.ts";
import { findBlock, getFieldValues } from "./blocks/index.ts";
import type { BlockInstance, Rule } from "./format.ts";

/** Trims text, fills in defaults and restores the key order, which Postgres does not preserve. */
export function normalizeRule(ctx: BotContext, { version, name, enabled, trigger, filters, steps }: Rule): Rule {
  const tidy = (instance: BlockInstance): BlockInstance => ({
    type: instance.type,
    ...(findBlock(ctx, instance.type)?.schema.safeParse(getFieldValues(instance)).data ??
      sortKeys(getFieldValues(instance))),
    ...(instance.filters && { filters: instance.filters.map(tidy) }),
  });
  const head = { version, name, enabled, ...(trigger && { trigger: tidy(trigger) }) };
  return { ...head, filters: filters.map(tidy), steps: steps.map(tidy) };
}

/** A block whose feature is gone has no declaration to take the order from. */
function sortKeys(values: Values): Values {
  return Object.fromEntries(Object.entries(values).toSorted(([one], [other]) => one.localeCompare(other, "en")));
}

export function isSameRule(ctx: BotContext, one: Rule, other: Rule): boolean {
  return JSON.stringify(normalizeRule(ctx, one)) === JSON.stringify(normalizeRule(ctx, other));
}

import { findBlock, getFieldValues } from "./blocks/index.ts";
import type { BlockInstance, Rule } from "./format.ts";

/** Trims text, fills in defaults and restores the key order, which Postgres does not preserve. */
export function normalizeRule({ version, name, enabled, trigger, filters, steps }: Rule): Rule {
  const tidy = (instance: BlockInstance): BlockInstance => ({
    type: instance.type,
    ...(findBlock(instance.type)?.schema.safeParse(getFieldValues(instance)).data ?? getFieldValues(instance)),
    ...(instance.filters && { filters: instance.filters.map(tidy) }),
  });
  const head = { version, name, enabled, ...(trigger && { trigger: tidy(trigger) }) };
  return { ...head, filters: filters.map(tidy), steps: steps.map(tidy) };
}

export function isSameRule(one: Rule, other: Rule): boolean {
  return JSON.stringify(normalizeRule(one)) === JSON.stringify(normalizeRule(other));
}

import { findBlock, givenIn } from "./blocks/index.ts";
import type { Placed, Rule } from "./format.ts";

/** Trims text, fills in defaults and restores the key order, which Postgres does not preserve. */
export function normalized({ version, name, enabled, trigger, filters, steps }: Rule): Rule {
  const tidy = (placed: Placed): Placed => ({
    type: placed.type,
    ...(findBlock(placed.type)?.schema.safeParse(givenIn(placed)).data ?? givenIn(placed)),
    ...(placed.filters && { filters: placed.filters.map(tidy) }),
  });
  const head = { version, name, enabled, ...(trigger && { trigger: tidy(trigger) }) };
  return { ...head, filters: filters.map(tidy), steps: steps.map(tidy) };
}

export function isSameRule(one: Rule, other: Rule): boolean {
  return JSON.stringify(normalized(one)) === JSON.stringify(normalized(other));
}

import { UserError } from "../../../framework/index.ts";
import type { Placed, Rule } from "../format.ts";
import type { Block, Filter, Step, Trigger, Values } from "./block.ts";
import { filters } from "./filters.ts";
import { flowActions } from "./flow.ts";
import { memberActions } from "./members.ts";
import { messageActions } from "./messages.ts";
import { modifiers } from "./modifiers.ts";
import { serverActions } from "./server.ts";
import { triggers } from "./triggers.ts";

const steps = [...modifiers, ...messageActions, ...memberActions, ...serverActions, ...flowActions];

/** Every block type, in the order that the builder lists them. */
export const blocks: readonly Block[] = [...triggers, ...filters, ...steps];

export const blockKinds: Readonly<Record<Block["kind"], { readonly title: string }>> = {
  trigger: { title: "Triggers" },
  filter: { title: "Filters" },
  modifier: { title: "Modifiers" },
  action: { title: "Actions" },
};

export function findBlock(type: string): Block | undefined {
  return blocks.find((block) => block.type === type);
}

export function suits(block: Block, trigger: Placed | undefined): boolean {
  return !block.suits || !trigger || block.suits.some((type) => type === trigger.type);
}

/** A draft has no trigger or no action. It can be saved, and never runs. */
export function isDraft({ trigger, steps: placed }: Rule): boolean {
  return !trigger || !placed.some(({ type }) => findBlock(type)?.kind === "action");
}

export function givenIn({ type: _type, filters: _filters, ...values }: Placed): Values {
  return values;
}

interface Resolved<Kind> {
  readonly block: Kind;
  readonly values: Values;
}

/** Saved rules are valid, so this fails only for a row that was edited by hand or saved by a later release. */
function resolver<Kind extends Block>(kinds: readonly Kind[]): (placed: Placed) => Resolved<Kind> {
  return (placed) => {
    const block = kinds.find(({ type }) => type === placed.type);
    const values = block?.schema.safeParse(givenIn(placed)).data;
    if (!block || !values) throw new UserError("I can't read a block of this rule. Edit it and save it again.");
    return { block, values };
  };
}

export const resolveTrigger = resolver<Trigger>(triggers);
export const resolveFilter = resolver<Filter>(filters);
export const resolveStep = resolver<Step>(steps);

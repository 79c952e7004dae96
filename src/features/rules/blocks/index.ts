import { UserError } from "edgewise";
import type { BlockInstance, Rule } from "../format.ts";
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

export function supportsTrigger(block: Block, trigger: BlockInstance | undefined): boolean {
  return !block.triggers || !trigger || block.triggers.some((type) => type === trigger.type);
}

/** A draft has no trigger or no action. It can be saved, and never runs. */
export function isDraft(rule: Rule): boolean {
  return !rule.trigger || !rule.steps.some(({ type }) => findBlock(type)?.kind === "action");
}

export function isActive(rule: Rule): boolean {
  return rule.enabled && !isDraft(rule);
}

export function getFieldValues({ type: _type, filters: _filters, ...values }: BlockInstance): Values {
  return values;
}

type Resolver<Kind> = (instance: BlockInstance) => { readonly block: Kind; readonly values: Values };

/** Saved rules are valid, so this fails only for a row that was edited by hand or saved by a later release. */
function createResolver<Kind extends Block>(kinds: readonly Kind[]): Resolver<Kind> {
  return (instance) => {
    const block = kinds.find(({ type }) => type === instance.type);
    const values = block?.schema.safeParse(getFieldValues(instance)).data;
    if (!block || !values)
      throw new UserError("One of this rule's blocks is invalid. Edit the rule and save it again.");
    return { block, values };
  };
}

export const resolveTrigger = createResolver<Trigger>(triggers);
export const resolveFilter = createResolver<Filter>(filters);
export const resolveStep = createResolver<Step>(steps);

import { type Feature, type GuildContext, plainLine, UserError } from "edgewise";
import { DefinitionError } from "edgewise/errors";
import { type BlockInstance, listBlocks, type Rule } from "../format.ts";
import type { Block, Filter, Step, Trigger, Values } from "./block.ts";
import { filters } from "./filters.ts";
import { flowActions } from "./flow.ts";
import { memberActions } from "./members.ts";
import { messageActions } from "./messages.ts";
import { modifiers } from "./modifiers.ts";
import { serverActions } from "./server.ts";
import { triggers } from "./triggers.ts";

const steps = [...modifiers, ...messageActions, ...memberActions, ...serverActions, ...flowActions];

/** The block types that come with the rules feature, in the order that the builder lists them. */
export const blocks: readonly Block[] = [...triggers, ...filters, ...steps];

export const blockKinds: Readonly<Record<Block["kind"], { readonly title: string }>> = {
  trigger: { title: "Triggers" },
  filter: { title: "Filters" },
  modifier: { title: "Modifiers" },
  action: { title: "Actions" },
};

/** Which blocks exist depends on the bot's features. */
export type BotContext = Pick<GuildContext, "bot">;

interface CatalogEntry {
  readonly block: Block;
  /** The feature that added the block, unless it comes with the rules feature. */
  readonly feature?: Feature;
}

const catalogs = new WeakMap<readonly Feature[], ReadonlyMap<string, CatalogEntry>>();

function getCatalog({ bot: { features } }: BotContext): ReadonlyMap<string, CatalogEntry> {
  const known = catalogs.get(features);
  if (known) return known;
  const ids = features.map(({ id }) => id);
  const own = blocks.filter((block) => listRequiredFeatures(block).every((id) => ids.includes(id)));
  const entries = [...own.map((block) => ({ block })), ...listAddedBlocks(features)];
  const catalog = new Map(entries.map((entry) => [entry.block.type, entry]));
  catalogs.set(features, catalog);
  return catalog;
}

function listRequiredFeatures(block: Block): string[] {
  if (block.type === "ai") return ["ai"];
  return block.type === "log" || (block.kind === "action" && block.effect === "punishment") ? ["moderation"] : [];
}

function listAddedBlocks(features: readonly Feature[]): Required<CatalogEntry>[] {
  return features.flatMap((feature) => (feature.ruleBlocks ?? []).map((block) => ({ block, feature })));
}

/** Throws if a feature's block has a type that can't be stored, or that another block has. */
export function verifyBlocks({ features }: BotContext["bot"]): void {
  const added = listAddedBlocks(features);
  for (const entry of added) {
    const { type } = entry.block;
    const { id } = entry.feature;
    // Built-in types have no dot, so a later release can't take a feature's type.
    if (!/^[a-z\d_-]+\.[a-z\d_.-]+$/.test(type) || type.length > 40) {
      throw new DefinitionError(
        `The "${id}" feature has a rule block with the invalid type "${type}".`,
        `Use up to 40 lowercase characters, with a dot after the feature's ID, such as "${id}.close".`,
      );
    }
    const other = added.find((each) => each !== entry && each.block.type === type);
    if (other) {
      throw new DefinitionError(
        `The features "${id}" and "${other.feature.id}" both have the rule block "${type}".`,
        "Rename one of the blocks.",
      );
    }
  }
}

export function findBlock(ctx: BotContext, type: string): Block | undefined {
  return getCatalog(ctx).get(type)?.block;
}

/** The blocks that the builder offers in this server. */
export function listAvailableBlocks(ctx: GuildContext): Block[] {
  return [...getCatalog(ctx).values()]
    .filter(({ feature }) => !feature || ctx.settings.isSwitchedOn(feature))
    .map(({ block }) => block)
    .filter(({ homeOnly }) => !homeOnly || ctx.guildId === ctx.config.DISCORD_GUILD_ID);
}

/** Explains why a block can't be used now: its feature was removed from the bot, or is off in this server. */
export function explainUnavailableBlock(ctx: GuildContext, { type }: BlockInstance): string | undefined {
  const { t } = ctx;
  const entry = getCatalog(ctx).get(type);
  if (!entry) {
    return t(
      "The block {type} belongs to a feature that I no longer have. Remove the block from the rule, or ask whoever hosts this bot to add the feature again.",
      { type: plainLine(type) },
    );
  }
  const { block, feature } = entry;
  if (!feature || ctx.settings.isOn(feature)) return undefined;
  return t("The block **{block}** only works while **{feature}** is turned on and set up.", {
    block: t.declared(block.label),
    feature: t.declared(feature.title),
  });
}

/** A rule runs only if all of its blocks are available, so that it never does just half of its work. */
export function explainUnavailableRule(ctx: GuildContext, rule: Rule): string | undefined {
  return listBlocks(rule)
    .map(([, instance]) => explainUnavailableBlock(ctx, instance))
    .find(Boolean);
}

export function supportsTrigger(ctx: BotContext, block: Block, trigger: BlockInstance | undefined): boolean {
  if (!trigger || block.triggers?.includes(trigger.type)) return true;
  return block.needsChannel ? hasChannel(ctx, trigger) : !block.triggers;
}

/** Whether the trigger's events happen in a channel. */
export function hasChannel(ctx: BotContext, trigger: BlockInstance | undefined): boolean {
  const block = trigger && findBlock(ctx, trigger.type);
  return block?.kind !== "trigger" || block.hasChannel !== false;
}

/** A step that isn't a modifier is an action, even if its feature is gone. */
export function isAction(step: BlockInstance): boolean {
  return !modifiers.some(({ type }) => type === step.type);
}

/** A draft has no trigger or no action. It can be saved, and never runs. */
export function isDraft(rule: Rule): boolean {
  return !rule.trigger || !rule.steps.some(isAction);
}

export function isActive(rule: Rule): boolean {
  return rule.enabled && !isDraft(rule);
}

export function getFieldValues({ type: _type, filters: _filters, ...values }: BlockInstance): Values {
  return values;
}

type Resolver<Kind> = (ctx: BotContext, instance: BlockInstance) => { readonly block: Kind; readonly values: Values };

/** Saved rules are valid, so this fails only if a block has changed or a row was edited by hand. */
function createResolver<Kind extends Block>(isKind: (block: Block) => block is Kind): Resolver<Kind> {
  return (ctx, instance) => {
    const block = findBlock(ctx, instance.type);
    const values = block?.schema.safeParse(getFieldValues(instance)).data;
    if (!block || !isKind(block) || !values)
      throw new UserError("One of this rule's blocks is invalid. Edit the rule and save it again.");
    return { block, values };
  };
}

export const resolveTrigger = createResolver<Trigger>((block) => block.kind === "trigger");
export const resolveFilter = createResolver<Filter>((block) => block.kind === "filter");
export const resolveStep = createResolver<Step>(
  (block): block is Step => block.kind === "modifier" || block.kind === "action",
);

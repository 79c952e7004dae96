import { UserError } from "edgewise";
import { parseUserIds } from "edgewise/dashboard";
import type { Block } from "../blocks/block.ts";
import type { BotContext } from "../blocks/index.ts";
import { findBlock } from "../blocks/index.ts";
import { type BlockInstance, limits, listBlocks, type Rule } from "../format.ts";
import type { Field } from "../inputs.ts";

// The builder's form holds the entire draft, with each field named after its block's path. The server stores none of
// it.

export const emptyRule: Rule = { version: 1, name: "", enabled: true, filters: [], steps: [] };

export function readDraft(ctx: BotContext, form: URLSearchParams): Rule {
  const given = Map.groupBy(form, ([name]) => name);
  const textsAt = (name: string): string[] => given.get(name)?.map(([, text]) => text) ?? [];

  function blockAt(path: string, depth: number): BlockInstance | undefined {
    const [type] = textsAt(`${path}.type`);
    if (type === undefined) return undefined;
    const block = findBlock(ctx, type);
    const values = (block?.inputs ?? []).map((field) => [field.key, readValue(field, textsAt(`${path}.${field.key}`))]);
    const inner = isGroup(block) && depth <= limits.nesting && { filters: listAt(`${path}.filters`, depth + 1) };
    return { type, ...Object.fromEntries(values.filter(([, value]) => value !== undefined)), ...inner };
  }
  function listAt(list: string, depth: number): BlockInstance[] {
    return Array.from({ length: getCapacity(list) }).flatMap((_, index) => blockAt(`${list}.${index}`, depth) ?? []);
  }

  const trigger = blockAt("trigger", 1);
  const head = { name: form.get("name")?.trim() ?? "", enabled: form.has("enabled"), ...(trigger && { trigger }) };
  return { version: 1, ...head, filters: listAt("filters", 1), steps: listAt("steps", 1) };
}

function readValue({ kind, many }: Field, texts: readonly string[]): unknown {
  if (kind === "toggle") return texts.length > 0;
  const split = (text: string): string[] => (kind === "lines" ? text.split("\n") : [text]);
  const items = texts.flatMap(kind === "user" ? parseUserIds : split).filter((text) => text.trim());
  if (items.length === 0) return undefined;
  return many || kind === "lines" ? items : items[0];
}

export function isGroup(block: Block | undefined): boolean {
  return block?.kind === "filter" && block.isGroup === true;
}

/** Returns the part of a rule that a block of this kind belongs in. */
export function getSection({ kind }: Block): "trigger" | "filters" | "steps" {
  if (kind === "trigger") return kind;
  return kind === "filter" ? "filters" : "steps";
}

/**
 * Inserts a new block at the given position, or by default at the end of its section. A trigger replaces the existing
 * one.
 */
export function addBlock(ctx: BotContext, rule: Rule, type: string, list?: string, index?: number): BlockInstance {
  const block = findBlock(ctx, type);
  if (!block) throw new UserError("Choose a block to add.");
  const instance = { type, ...(isGroup(block) && { filters: [] }) };
  if (block.kind === "trigger") rule.trigger = instance;
  else insert(ctx, rule, instance, list ?? getSection(block), index);
  return instance;
}

export function removeBlock(rule: Rule, path: string): void {
  const { list, index } = parsePath(path);
  if (path === "trigger") rule.trigger = undefined;
  else getList(rule, list).splice(index, 1);
}

/** Moves a block in front of the one that is currently at `index`. */
export function moveBlock(ctx: BotContext, rule: Rule, path: string, list: string, index: number): BlockInstance {
  const from = getList(rule, parsePath(path).list);
  const instance = from[parsePath(path).index];
  if (!instance || list.startsWith(`${path}.`)) throw misplacedError();
  const moved = { ...instance };
  insert(ctx, rule, moved, list, Math.max(0, index), from);
  from.splice(from.indexOf(instance), 1);
  return moved;
}

export function parsePath(path: string): { list: string; index: number } {
  const cut = path.lastIndexOf(".");
  return { list: path.slice(0, cut), index: Number(path.slice(cut + 1)) };
}

function insert(
  ctx: BotContext,
  rule: Rule,
  instance: BlockInstance,
  list: string,
  index = Infinity,
  from?: BlockInstance[],
): void {
  const block = findBlock(ctx, instance.type);
  const target = getList(rule, list);
  if (!block || !list.startsWith(getSection(block))) throw misplacedError();
  if (target !== from && target.length >= getCapacity(list)) {
    throw new UserError("You can add up to {most} blocks here. Split this into two rules.", {
      most: getCapacity(list),
    });
  }
  if (getDepth(list) + getGroupHeight(instance) > limits.nesting) {
    throw new UserError("Groups can be nested up to {most} levels deep.", { most: limits.nesting });
  }
  target.splice(index, 0, instance);
}

function getList(rule: Rule, list: string): BlockInstance[] {
  if (list === "steps" || list === "filters") return rule[list];
  const inner = listBlocks(rule).find(([path]) => `${path}.filters` === list)?.[1].filters;
  if (!inner) throw misplacedError();
  return inner;
}

/** Returns how many groups enclose a block or a list of filters. */
export function getDepth(path: string): number {
  return path.split(".filters").length - 1;
}

function getGroupHeight({ filters }: BlockInstance): number {
  return filters ? 1 + Math.max(0, ...filters.map(getGroupHeight)) : 0;
}

function getCapacity(list: string): number {
  return list === "steps" ? limits.steps : limits.filters;
}

function misplacedError(): UserError {
  return new UserError("That block can't go there.");
}

import * as z from "zod";

export const limits = {
  rules: 500,
  /** Sizes are in characters of JSON. All of a server's rules must fit in one row of its object's storage. */
  ruleSize: 50_000,
  wordListLength: 30_000,
  serverSize: 600_000,
  nameLength: 60,
  steps: 25,
  filters: 25,
  nesting: 3,
  patterns: 50,
  commands: 50,
} as const;

/** One use of a block in a rule: its type and its field values. The block's declaration validates the values. */
export interface BlockInstance {
  type: string;
  /** The filters inside an `all`, `any` or `not` group. */
  filters?: BlockInstance[];
  [field: string]: unknown;
}

/** Builds one schema per nesting level, so that deeply nested input cannot overflow the stack. */
function blockSchema(depth: number): z.ZodType<BlockInstance> {
  const inner = depth > limits.nesting ? z.never() : blockSchema(depth + 1);
  const type = z.string().trim().toLowerCase().max(40);
  return z.looseObject({ type, filters: z.array(inner).max(limits.filters).optional() });
}

/**
 * The format in which rules are stored and exported. It avoids nulls and numbers (except the version), so it is also
 * valid TOML.
 */
export const ruleSchema = z.strictObject({
  version: z.literal(1),
  name: z.string().trim().max(limits.ruleSize),
  enabled: z.boolean().default(true),
  trigger: blockSchema(limits.nesting + 1).optional(),
  filters: z.array(blockSchema(1)).max(limits.filters).default([]),
  /** Modifiers and actions. A modifier affects the messages that are sent after it. */
  steps: z
    .array(blockSchema(limits.nesting + 1))
    .max(limits.steps)
    .default([]),
});

export type Rule = z.output<typeof ruleSchema>;

export interface SavedRule {
  readonly id: string;
  /** Goes up by one with each save. */
  readonly revision: number;
  /** Whoever last saved or enabled the rule. It acts with their permissions. */
  readonly authorId: string;
  readonly rule: Rule;
}

/**
 * The location of a block in its rule, such as `trigger`, `filters.0.filters.1` or `steps.2`. "" is the rule itself.
 */
export type BlockPath = string;

export function listBlocks({ trigger, filters, steps }: Rule): [BlockPath, BlockInstance][] {
  const walk = (list: BlockPath, blocks: readonly BlockInstance[] = []): [BlockPath, BlockInstance][] =>
    blocks.flatMap((block, index): [BlockPath, BlockInstance][] => [
      [`${list}.${index}`, block],
      ...walk(`${list}.${index}.filters`, block.filters),
    ]);
  const first: [BlockPath, BlockInstance][] = trigger ? [["trigger", trigger]] : [];
  return [...first, ...walk("filters", filters), ...walk("steps", steps)];
}

export function isSameName(one: string, other: string): boolean {
  return one.trim().toLowerCase() === other.trim().toLowerCase();
}

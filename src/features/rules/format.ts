import * as z from "zod";

export const limits = {
  rules: 500,
  /** Characters of JSON. A server's rules must fit one row of its object's storage. */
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

/** A block as a rule holds it: its type beside its fields, which the block's own declaration checks. */
export interface Placed {
  type: string;
  /** Of a group: all, any or not. */
  filters?: Placed[];
  [field: string]: unknown;
}

/** Spelled out level by level, so that no input makes the parser recurse without end. */
function placed(depth: number): z.ZodType<Placed> {
  const inner = depth > limits.nesting ? z.never() : placed(depth + 1);
  const type = z.string().trim().toLowerCase().max(40);
  return z.looseObject({ type, filters: z.array(inner).max(limits.filters).optional() });
}

/** The stored and exported form. It has no nulls and no numbers but the version, so it is valid as TOML too. */
export const ruleSchema = z.strictObject({
  version: z.literal(1),
  name: z.string().trim().max(limits.ruleSize),
  enabled: z.boolean().default(true),
  trigger: placed(limits.nesting + 1).optional(),
  filters: z.array(placed(1)).max(limits.filters).default([]),
  /** Modifiers and actions. A modifier shapes the messages that are sent after it. */
  steps: z
    .array(placed(limits.nesting + 1))
    .max(limits.steps)
    .default([]),
});

export type Rule = z.output<typeof ruleSchema>;

export interface SavedRule {
  readonly id: string;
  /** Counts its saves. */
  readonly revision: number;
  /** Whoever last saved it or turned it on. It acts with their permissions. */
  readonly authorId: string;
  readonly rule: Rule;
}

/** Where a block is in its rule: `trigger`, `filters.0.filters.1` or `steps.2`. The rule itself is at "". */
export type Path = string;

export function blocksOf({ trigger, filters, steps }: Rule): [Path, Placed][] {
  const within = (list: Path, blocks: readonly Placed[] = []): [Path, Placed][] =>
    blocks.flatMap((block, index): [Path, Placed][] => [
      [`${list}.${index}`, block],
      ...within(`${list}.${index}.filters`, block.filters),
    ]);
  const first: [Path, Placed][] = trigger ? [["trigger", trigger]] : [];
  return [...first, ...within("filters", filters), ...within("steps", steps)];
}

export function isSameName(one: string, other: string): boolean {
  return one.trim().toLowerCase() === other.trim().toLowerCase();
}

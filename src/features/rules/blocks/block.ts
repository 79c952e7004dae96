import type { Awaitable, GuildContext, Permission, Translate } from "edgewise";
import * as z from "zod";
import type { Authority } from "../authority.ts";
import { type Field, listInputs } from "../inputs.ts";
import type { Run } from "../run.ts";
import type { TriggerEvent, TriggerType } from "../trigger-event.ts";

export type Shape = Readonly<Record<string, z.ZodType>>;
export type FieldValues<Fields extends Shape> = z.output<z.ZodObject<Fields>>;
export type Values = Record<string, unknown>;

/** The definition of a block type, shared by the engine, validation, dry runs, the builder and the docs. */
export interface Declaration<Fields extends Shape> {
  /** Stored in rules, like the keys of `fields`, so none of them may ever change. */
  readonly type: string;
  readonly label: string;
  readonly description: string;
  readonly fields?: Fields;
  /** The triggers that this block works with. Defaults to all of them. */
  readonly triggers?: readonly TriggerType[];
  /** Limits the block to triggers that happen in a channel, including those of other features. */
  readonly needsChannel?: boolean;
  /** The variables that it provides to later blocks. */
  supplies?(values: Partial<FieldValues<Fields>>): readonly string[];
  /** The permissions that the rule's author needs in addition to Manage Server. */
  readonly permissions?: readonly Permission[];
  /** The permissions that the bot needs. Defaults to `permissions`. */
  readonly botPermissions?: readonly Permission[];
  /** Set for blocks that affect every server, which only the home server may use. */
  readonly homeOnly?: boolean;
  /** Throws if the author or the bot may not use these values. Runs on saving, and again before each use. */
  check?(authority: Authority, values: FieldValues<Fields>): Awaitable<unknown>;
  /** Returns a warning for whoever saves the rule. It does not prevent saving. */
  warn?(authority: Authority, values: FieldValues<Fields>): Awaitable<string | undefined>;
}

export type EventPredicate = (event: TriggerEvent) => boolean;

interface TriggerDeclaration<Fields extends Shape> extends Declaration<Fields> {
  readonly type: TriggerType;
  /** Set to false if its events don't happen in a channel. */
  readonly hasChannel?: boolean;
  /** The values of its own placeholders in a dry run. */
  readonly sampleVariables?: TriggerEvent["variables"];
  /** Builds a predicate that narrows down the trigger. The predicate runs for every event, so it must be fast. */
  compile?(values: FieldValues<Fields>): Awaitable<EventPredicate>;
  explain(t: Translate, matched: boolean, values: FieldValues<Fields>, event: TriggerEvent): string;
}

/** What a filter can read, apart from the event. */
export interface FilterContext {
  readonly ctx: GuildContext;
  /** For a group, the results of the filters in it. */
  readonly inner: readonly boolean[];
}

export interface FilterDeclaration<Fields extends Shape> extends Declaration<Fields> {
  /** A group contains other filters. */
  readonly isGroup?: boolean;
  /** It runs for every event that matches the trigger, so it must be fast, and can't wait for a query. */
  passes(event: TriggerEvent, values: FieldValues<Fields>, context: FilterContext): boolean;
  /** Returns the sentence that a dry run shows for this filter. */
  explain(t: Translate, passed: boolean, event: TriggerEvent): string;
}

/** What a step is about to do. A dry run displays it, and a real run performs it. */
export interface Plan {
  /** Kept in the run history, so it should not quote a member. */
  readonly summary: string;
  /** The text that would be sent. */
  readonly preview?: string;
  /** May return a more accurate summary. */
  perform?(): Promise<string | undefined> | Promise<void>;
}

/**
 * The category of a step, which decides whether it still runs in a flood or after a failure (see `priority.ts`). A
 * `membership` step changes a member's roles or voice channel, and a `local` step changes only the run's state.
 */
export type Effect = "deletion" | "punishment" | "membership" | "message" | "local";

export interface StepDeclaration<Fields extends Shape> extends Declaration<Fields> {
  readonly effect?: Effect;
  /** Whether the step chooses where messages go, or needs a destination to have been chosen. */
  readonly destination?: "sets" | "needs";
  /** The step is not safe to repeat, so it is never retried once it has started. */
  readonly atMostOnce?: boolean;
  /** Must have no side effects except on the run's own state. */
  plan(run: Run, values: FieldValues<Fields>): Awaitable<Plan>;
}

interface Derived<Kind> {
  readonly kind: Kind;
  readonly schema: z.ZodType<Values>;
  readonly inputs: readonly Field[];
}

export type Trigger = TriggerDeclaration<Shape> & Derived<"trigger">;
export type Filter = FilterDeclaration<Shape> & Derived<"filter">;
export type Step = StepDeclaration<Shape> & Derived<"modifier" | "action">;
/** A trigger, filter, modifier or action that admins can use in their rules. */
export type Block = Trigger | Filter | Step;

declare module "../../../framework/feature.ts" {
  interface Feature {
    /** The triggers, filters and actions that it adds to automation rules. Build them with `edgewise/rules`. */
    readonly ruleBlocks?: readonly Block[];
    /** Receives the events that other features' triggers fire. Only the rules feature has this. */
    startRules?(ctx: GuildContext, event: TriggerEvent): Promise<void>;
  }
}

function derive<Kind extends string>(kind: Kind, fields: Shape = {}): Derived<Kind> {
  const reserved = ["type", "filters"].find((key) => key in fields);
  if (reserved) throw new Error(`A rule block can't have a field named "${reserved}". Choose another name.`);
  return { kind, schema: z.strictObject(fields), inputs: listInputs(fields) };
}

export function trigger<Fields extends Shape>(declaration: TriggerDeclaration<Fields>): Trigger {
  return { ...declaration, ...derive("trigger", declaration.fields) };
}

/**
 * Declares a condition that admins can add to a rule. List it under `ruleBlocks` in the manifest.
 *
 * @example
 * const hasKarma = filter({
 *   type: "karma.has",
 *   label: "Has karma",
 *   description: "The member has been thanked at least once",
 *   passes: ({ user }, _values, { ctx }) => karma.get(ctx, user.id) > 0,
 *   explain: (t, passed) => (passed ? t("The member has karma.") : t("The member has no karma.")),
 * });
 */
export function filter<Fields extends Shape>(declaration: FilterDeclaration<Fields>): Filter {
  return { ...declaration, ...derive("filter", declaration.fields) };
}

export function modifier<Fields extends Shape>(declaration: StepDeclaration<Fields>): Step {
  return { ...declaration, ...derive("modifier", declaration.fields) };
}

/**
 * Declares something that a rule can do. A dry run shows the plan's `summary`, and only a real run calls `perform`.
 *
 * @example
 * const giveKarma = action({
 *   type: "karma.give",
 *   label: "Give karma",
 *   description: "Gives the member karma",
 *   fields: { amount: input.integer("Amount", { min: 1, max: 100 }) },
 *   plan: ({ ctx, t, event }, { amount }) => ({
 *     summary: t("Give {amount} karma.", { amount }),
 *     perform: async () => void karma.add(ctx, event.user.id, Number(amount)),
 *   }),
 * });
 */
export function action<Fields extends Shape>(declaration: StepDeclaration<Fields>): Step {
  return { ...declaration, ...derive("action", declaration.fields) };
}

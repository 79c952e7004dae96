import type { Awaitable, Permission, Translate } from "edgewise";
import * as z from "zod";
import type { Authority } from "../authority.ts";
import { type Field, listInputs } from "../inputs.ts";
import type { Run } from "../run.ts";
import type { TriggerEvent, TriggerType } from "../trigger-event.ts";

type Shape = Readonly<Record<string, z.ZodType>>;
type FieldValues<Fields extends Shape> = z.output<z.ZodObject<Fields>>;
export type Values = Record<string, unknown>;

/** The definition of a block type, shared by the engine, validation, dry runs, the builder and the docs. */
interface Declaration<Fields extends Shape> {
  /** Stored in rules, like the keys of `fields`, so none of them may ever change. */
  readonly type: string;
  readonly label: string;
  readonly description: string;
  readonly fields?: Fields;
  /** The triggers that this block works with. Defaults to all of them. */
  readonly triggers?: readonly TriggerType[];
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
  /** Builds a predicate that narrows down the trigger. The predicate runs for every event, so it must be fast. */
  compile?(values: FieldValues<Fields>): Awaitable<EventPredicate>;
  explain(t: Translate, matched: boolean, values: FieldValues<Fields>, event: TriggerEvent): string;
}

interface FilterDeclaration<Fields extends Shape> extends Declaration<Fields> {
  /** A group contains other filters, and receives their results as `inner`. */
  readonly isGroup?: boolean;
  passes(event: TriggerEvent, values: FieldValues<Fields>, inner: readonly boolean[]): boolean;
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

interface StepDeclaration<Fields extends Shape> extends Declaration<Fields> {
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
export type Block = Trigger | Filter | Step;

function derive<Kind extends string>(kind: Kind, fields: Shape = {}): Derived<Kind> {
  return { kind, schema: z.strictObject(fields), inputs: listInputs(fields) };
}

export function trigger<Fields extends Shape>(declaration: TriggerDeclaration<Fields>): Trigger {
  return { ...declaration, ...derive("trigger", declaration.fields) };
}

export function filter<Fields extends Shape>(declaration: FilterDeclaration<Fields>): Filter {
  return { ...declaration, ...derive("filter", declaration.fields) };
}

export function modifier<Fields extends Shape>(declaration: StepDeclaration<Fields>): Step {
  return { ...declaration, ...derive("modifier", declaration.fields) };
}

export function action<Fields extends Shape>(declaration: StepDeclaration<Fields>): Step {
  return { ...declaration, ...derive("action", declaration.fields) };
}

import * as z from "zod";
import type { Awaitable, Permission, Translate } from "../../../framework/index.ts";
import type { Authority } from "../authority.ts";
import type { Happening, TriggerType } from "../happening.ts";
import { type Field, fieldsIn } from "../inputs.ts";
import type { Run } from "../run.ts";

type Shape = Readonly<Record<string, z.ZodType>>;
type ValuesOf<Fields extends Shape> = z.output<z.ZodObject<Fields>>;
export type Values = Record<string, unknown>;

/** All that is known of a kind of block. The engine, validation, dry runs, the builder and the docs read it. */
interface Declaration<Fields extends Shape> {
  /** Rules store it, as they do the keys of its fields, so none of them ever changes. */
  readonly type: string;
  readonly label: string;
  readonly description: string;
  readonly fields: Fields;
  /** The triggers that it makes sense after. All of them unless given. */
  readonly suits?: readonly TriggerType[];
  /** The variables that it gives to the blocks after it. */
  supplies?(values: Partial<ValuesOf<Fields>>): readonly string[];
  /** What the rule's author needs, beside Manage Server. */
  readonly permissions?: readonly Permission[];
  /** What the bot needs, if that is not the same. */
  readonly botPermissions?: readonly Permission[];
  /** It affects every server. */
  readonly homeOnly?: boolean;
  /** Refuses what else the author or the bot may not do. It is asked on saving, and again before each use. */
  check?(authority: Authority, values: ValuesOf<Fields>): Awaitable<unknown>;
  /** Advice for whoever saves the rule. It does not stop the save. */
  warn?(authority: Authority, values: ValuesOf<Fields>): Awaitable<string | undefined>;
}

export type Test = (happening: Happening) => boolean;

interface TriggerDeclaration<Fields extends Shape> extends Declaration<Fields> {
  readonly type: TriggerType;
  /** Narrows it down. Made once, then asked about every event, so it must be quick. */
  compile?(values: ValuesOf<Fields>): Awaitable<Test>;
  explain(t: Translate, matched: boolean, values: ValuesOf<Fields>, happening: Happening): string;
}

interface FilterDeclaration<Fields extends Shape> extends Declaration<Fields> {
  /** It holds other filters, whose verdicts it is given. */
  readonly isGroup?: boolean;
  passes(happening: Happening, values: ValuesOf<Fields>, inner: readonly boolean[]): boolean;
  explain(t: Translate, passed: boolean, happening: Happening): string;
}

/** What a step is about to do. A dry run shows it; a real run performs it. */
export interface Plan {
  /** Recent runs keep it, so it quotes no member. */
  readonly summary: string;
  /** The text that would go out. */
  readonly preview?: string;
  /** May return a better summary. */
  perform?(): Promise<string | undefined> | Promise<void>;
}

/**
 * What a step does, which decides how it fares in a flood or after a failure. See `priority.ts`.
 * A `membership` step changes a member's roles or voice channel, and a `local` one changes only the run.
 */
export type Effect = "deletion" | "punishment" | "membership" | "message" | "local";

interface StepDeclaration<Fields extends Shape> extends Declaration<Fields> {
  readonly effect?: Effect;
  /** Whether it says where messages go, or needs that to be known. */
  readonly destination?: "sets" | "needs";
  /** Doing it twice would show, so it is not tried again when its outcome is unknown. */
  readonly atMostOnce?: boolean;
  /** Changes nothing but the run's own state. */
  plan(run: Run, values: ValuesOf<Fields>): Awaitable<Plan>;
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

function derived<Kind>(kind: Kind, fields: Shape): Derived<Kind> {
  return { kind, schema: z.strictObject(fields), inputs: fieldsIn(fields) };
}

export function trigger<Fields extends Shape>(declaration: TriggerDeclaration<Fields>): Trigger;
export function trigger(declaration: TriggerDeclaration<Shape>): Trigger {
  return { ...declaration, ...derived("trigger" as const, declaration.fields) };
}

export function filter<Fields extends Shape>(declaration: FilterDeclaration<Fields>): Filter;
export function filter(declaration: FilterDeclaration<Shape>): Filter {
  return { ...declaration, ...derived("filter" as const, declaration.fields) };
}

export function modifier<Fields extends Shape>(declaration: StepDeclaration<Fields>): Step;
export function modifier(declaration: StepDeclaration<Shape>): Step {
  return { ...declaration, ...derived("modifier" as const, declaration.fields) };
}

export function action<Fields extends Shape>(declaration: StepDeclaration<Fields>): Step;
export function action(declaration: StepDeclaration<Shape>): Step {
  return { ...declaration, ...derived("action" as const, declaration.fields) };
}

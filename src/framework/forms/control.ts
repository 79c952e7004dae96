import type { APIComponentInLabel } from "discord-api-types/v10";
import * as z from "zod";
import { clip } from "../../platform/text/clip.ts";
import type { Awaitable, GuildContext } from "../context.ts";
import type { Person } from "../entities.ts";
import { reportFailure } from "../errors/failure.ts";
import type { RoleHierarchy } from "../guards/role-hierarchy.ts";
import type { Resolved } from "../interactions/interaction.ts";
import type { RoleAccess } from "../members/role-uses.ts";
import type { Translate } from "../services/translate.ts";

/** What an input holds while someone fills it in: text, the values picked, or a tick. */
export type Entry = string | readonly string[] | boolean;

export interface Slot {
  readonly custom_id: string;
  readonly required: boolean;
  readonly entry: Entry | undefined;
  readonly t: Translate;
}

/** What a value is checked against: the server as it is now, and who is choosing it, if anyone. */
export interface Inspection<T = unknown> {
  readonly ctx: GuildContext;
  standing(): Promise<RoleHierarchy>;
  readonly actor?: Person;
  /** What is saved in this field now, if it is being edited. A role or channel in it may have been deleted since. */
  readonly saved?: T;
}

/** How one field of a schema looks and reads in a form. */
export interface Control<T = unknown> {
  readonly label: string;
  readonly hint?: string;
  input(slot: Slot): APIComponentInLabel;
  /** In English, unless it is for a reader. */
  toEntry(value: T, t?: Translate): Entry;
  /** `undefined` for an input left empty. Throws a `UserError` for what it cannot read. It may be async. */
  fromEntry(entry: Entry | undefined, resolved: Resolved, inspection: Inspection<T>): unknown;
  /** Rewrites a prefilled text with the current names of the roles and channels in it. */
  refresh?(text: string, inspection: Inspection<T>): Promise<string>;
  /** The value as markdown. */
  show(value: T, t: Translate): string;
  /** Throws a `UserError` if the value cannot work, such as a channel that the bot cannot post in. */
  inspect?(value: T, inspection: Inspection<T>): Awaitable<void>;
  /** Whether the role or channel that the value refers to has been deleted. */
  isDeleted?(value: T, inspection: Inspection<T>): Promise<boolean>;
  /** The roles in the value, and what it takes to get them. A staff role is refused unless the access is `staff`. */
  readonly roles?: { readonly access: RoleAccess; ids(value: T): readonly string[] };
}

const controls = new WeakMap<z.core.$ZodType, Control>();

/** The schema remembers its control through `.refine()`, `.optional()` and `.default()`. */
export function withControl<Schema extends z.ZodType>(schema: Schema, control: Control<z.output<Schema>>): Schema {
  controls.set(schema, control);
  return schema;
}

/** An object of at most five `field`s. */
export type FormSchema = z.ZodObject;

export interface Field {
  readonly key: string;
  readonly control: Control;
  readonly required: boolean;
  readonly defaultValue: unknown;
}

const maxFields = 5;

export function listFields(schema: FormSchema): Field[] {
  const fields = Object.entries<z.ZodType>(schema.shape).map(([key, field]) => {
    const leftOut = field.safeParse(undefined);
    return { key, control: controlOf(key, field), required: !leftOut.success, defaultValue: leftOut.data };
  });
  if (fields.length < 1 || fields.length > maxFields) throw new Error("A form has one to five fields");
  return fields;
}

function controlOf(key: string, field: z.core.$ZodType): Control {
  const known = controls.get(field);
  if (known) return known;
  if (field._zod.parent) return controlOf(key, field._zod.parent);
  if (field instanceof z.ZodOptional || field instanceof z.ZodDefault) return controlOf(key, field.unwrap());
  throw new Error(`The form field "${key}" was not made with \`field\``);
}

/** Five of them fit in one field of an embed. */
const maxShownLength = 150;

/** A field's value as a short piece of markdown, which is empty if there is none. */
export function formatFieldValue(t: Translate, { control }: Field, value: unknown): string {
  return value === undefined ? "" : clip(control.show(value, t), maxShownLength);
}

/** The entry as it should be shown for editing. If Discord cannot be asked for names, that is the entry itself. */
export async function refreshEntry<Given extends Entry | undefined>(
  { control }: Field,
  entry: Given,
  inspection: Inspection,
): Promise<Given | string> {
  if (typeof entry !== "string" || !control.refresh) return entry;
  try {
    return await control.refresh(entry, inspection);
  } catch (error) {
    reportFailure(inspection.ctx, error);
    return entry;
  }
}

export function entryToText(entry: Entry | undefined): string {
  return typeof entry === "string" ? entry.trim() : "";
}

export function entryToList(entry: Entry | undefined): string[] {
  if (typeof entry === "string") return [entry];
  return typeof entry === "object" ? [...entry] : [];
}

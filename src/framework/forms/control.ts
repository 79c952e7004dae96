import type { APIComponentInLabel } from "discord-api-types/v10";
import * as z from "zod";
import { clip } from "../../platform/text/clip.ts";
import { toStorableText } from "../../platform/text/storable.ts";
import type { Awaitable, GuildContext } from "../context.ts";
import type { Person } from "../entities.ts";
import { reportFailure } from "../errors/failure.ts";
import type { RoleHierarchy } from "../guards/role-hierarchy.ts";
import type { Resolved } from "../interactions/interaction.ts";
import type { RoleAccess } from "../members/role-uses.ts";
import type { Translate } from "../services/translate.ts";

/** The raw content of a form input: its text, its selected values, or whether it is checked. */
export type Entry = string | readonly string[] | boolean;

export interface InputProps {
  readonly custom_id: string;
  readonly required: boolean;
  readonly entry: Entry | undefined;
  readonly t: Translate;
}

/** What a field needs to validate a value against the server's current state. */
export interface Inspection<T = unknown> {
  readonly ctx: GuildContext;
  /** Fetches the roles of the server and the bot, at most once for the whole form. */
  fetchHierarchy(): Promise<RoleHierarchy>;
  /** @deprecated Use `fetchHierarchy`. */
  standing(): Promise<RoleHierarchy>;
  /** The member who is choosing the value, if there is one. */
  readonly actor?: Person;
  /** The field's saved value, if it is being edited. A role or channel in it may have been deleted since. */
  readonly saved?: T;
}

/** Describes how a field is displayed, parsed and validated. */
export interface Control<T = unknown> {
  readonly label: string;
  readonly hint?: string;
  input(slot: InputProps): APIComponentInLabel;
  /** Converts a value into the input's content. Text is in English unless `t` is given. */
  toEntry(value: T, t?: Translate): Entry;
  /**
   * Parses the input's content, perhaps asynchronously. Returns `undefined` if it is empty, or throws a `UserError`.
   */
  fromEntry(entry: Entry | undefined, resolved: Resolved, inspection: Inspection<T>): unknown;
  /** Updates prefilled text with the current names of the roles and channels in it. */
  refresh?(text: string, inspection: Inspection<T>): Promise<string>;
  /** Formats the value as markdown. */
  show(value: T, t: Translate): string;
  /** Throws a `UserError` if the value cannot work, such as a channel that the bot cannot post in. */
  inspect?(value: T, inspection: Inspection<T>): Awaitable<void>;
  /** Whether the role or channel that the value refers to has been deleted. */
  isDeleted?(value: T, inspection: Inspection<T>): Promise<boolean>;
  /** The roles in the value, and how members get them. A staff role is refused unless `access` is `staff`. */
  readonly roles?: { readonly access: RoleAccess; ids(value: T): readonly string[] };
}

const controls = new WeakMap<z.core.$ZodType, Control>();

/** Attaches a control to a schema. It is still found after `.refine()`, `.optional()` or `.default()`. */
export function withControl<Schema extends z.ZodType>(schema: Schema, control: Control<z.output<Schema>>): Schema {
  controls.set(schema, control);
  return schema;
}

/** A zod object with one to five properties, each built with `field`. */
export type FormSchema = z.ZodObject;

/** One field of a form or settings section, as returned by `listFields`. */
export interface Field {
  readonly key: string;
  readonly control: Control;
  readonly required: boolean;
  readonly defaultValue: unknown;
}

const maxFields = 5;

/** Lists the fields of a form's schema. Throws unless there are one to five, each built with `field`. */
export function listFields(schema: FormSchema): Field[] {
  const fields = Object.entries<z.ZodType>(schema.shape).map(([key, field]) => {
    const whenOmitted = field.safeParse(undefined);
    return { key, control: getControl(key, field), required: !whenOmitted.success, defaultValue: whenOmitted.data };
  });
  if (fields.length < 1 || fields.length > maxFields) throw new Error("A form has one to five fields");
  return fields;
}

function getControl(key: string, field: z.core.$ZodType): Control {
  const known = controls.get(field);
  if (known) return known;
  if (field._zod.parent) return getControl(key, field._zod.parent);
  if (field instanceof z.ZodOptional || field instanceof z.ZodDefault) return getControl(key, field.unwrap());
  throw new Error(`The form field "${key}" was not made with \`field\``);
}

/** Short enough for five values to fit in one embed field. */
const maxShownLength = 150;

/** Formats a field's value as short markdown. Returns an empty string if there is no value. */
export function formatFieldValue(t: Translate, { control }: Field, value: unknown): string {
  return value === undefined ? "" : clip(control.show(value, t), maxShownLength);
}

/** Updates the role and channel names in an entry before it is edited. If Discord fails, the entry is unchanged. */
export async function refreshEntry<T extends Entry | undefined>(
  { control }: Field,
  entry: T,
  inspection: Inspection,
): Promise<T | string> {
  if (typeof entry !== "string" || !control.refresh) return entry;
  try {
    return await control.refresh(entry, inspection);
  } catch (error) {
    reportFailure(inspection.ctx, error);
    return entry;
  }
}

export function entryToText(entry: Entry | undefined): string {
  return typeof entry === "string" ? toStorableText(entry).trim() : "";
}

/** Converts an entry to a list: its selected values, or its text as the only item. A checkbox gives no items. */
export function entryToList(entry: Entry | undefined): string[] {
  if (typeof entry === "string") return [entry];
  return typeof entry === "object" ? [...entry] : [];
}

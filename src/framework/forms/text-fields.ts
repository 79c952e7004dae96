import { ComponentType, TextInputStyle } from "discord-api-types/v10";
import * as z from "zod";
import type { Awaitable } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import type { Translate } from "../services/translate.ts";
import { compactDuration, type DurationBounds, day, parseDuration, second } from "../text/duration.ts";
import { isBuiltInLocale } from "../text/languages.ts";
import { excerpt } from "../text/markdown.ts";
import { type Bounds, checkLength, parseInteger, parseNumber } from "../text/parse-values.ts";
import { type Control, entryToText, type Inspection, withControl } from "./control.ts";
import { serverMentions } from "./server-mentions.ts";

export interface TextFieldOptions {
  readonly hint?: string;
  readonly placeholder?: string;
}

interface TextControl<T>
  extends TextFieldOptions,
    Pick<Control<T>, "label" | "show" | "inspect" | "refresh" | "roles"> {
  readonly length?: Bounds;
  readonly style?: TextInputStyle;
  /** It may make API calls, for example to find a role by name. */
  parse(text: string, inspection: Inspection<T>): Awaitable<T>;
  format(value: T, t?: Translate): string;
}

/** Builds a field that is entered as text, and parsed into the schema's type. */
export function parsedTextField<Schema extends z.ZodType>(
  schema: Schema,
  control: TextControl<z.output<Schema>>,
): Schema {
  const { placeholder, length = { max: 100 }, style = TextInputStyle.Short } = control;
  // A control belongs to one schema object, and several fields may be given the same one.
  return withControl(schema.clone(), {
    ...control,
    input: ({ entry, t, ...slot }) => ({
      ...slot,
      type: ComponentType.TextInput,
      style,
      placeholder: placeholder && t.declared(placeholder),
      min_length: length.min,
      max_length: length.max,
      value: entryToText(entry) || undefined,
    }),
    // The user submits this text again, so it must be in a language that the field can parse.
    toEntry: (value, t) => control.format(value, t && isBuiltInLocale(t.locale) ? t : undefined),
    fromEntry: (entry, _resolved, inspection) =>
      entryToText(entry) === "" ? undefined : control.parse(entryToText(entry), inspection),
  });
}

export interface StringFieldOptions extends TextFieldOptions, Bounds {
  /** For text that is posted later. `#channel`, `@Role` and `:emoji:` are saved as markup, but edited as names. */
  readonly mentions?: boolean;
  /** Throws a `UserError` for invalid input. Unlike a zod refinement, it never rejects a value that is already saved. */
  validate?(text: string): void;
}

function stringField(
  style: TextInputStyle,
  defaultMax: number,
): (label: string, options?: StringFieldOptions) => z.ZodString {
  return (label, { min, max = defaultMax, mentions, validate, ...options } = {}) =>
    parsedTextField(
      z
        .string()
        .min(min ?? 1)
        .max(max),
      {
        ...options,
        label,
        style,
        length: { min, max },
        parse(text, inspection) {
          const checked = checkLength(text, { min, max });
          if (checked !== inspection.saved) validate?.(checked);
          return mentions ? resolveMentions(checked, max, inspection) : checked;
        },
        refresh: mentions ? (text, inspection) => restoreMentions(text, max, inspection) : undefined,
        format: (value) => value,
        show: (value) => excerpt(value, max),
      },
    );
}

async function resolveMentions(text: string, max: number, { ctx, saved }: Inspection<string>): Promise<string> {
  try {
    const resolved = await serverMentions(ctx).resolve(text);
    if (resolved.length <= max) return resolved;
    throw new UserError(
      "This is {length} characters long because Discord counts each channel mention, role mention and custom emoji as 20 or more characters. The maximum is {max}.",
      { length: resolved.length, max },
    );
  } catch (error) {
    // Unchanged text must not stop the rest of the form from being saved.
    if (error instanceof UserError && text === saved) return text;
    throw error;
  }
}

async function restoreMentions(text: string, max: number, { ctx }: Inspection<string>): Promise<string> {
  const restored = await serverMentions(ctx).restore(text);
  return restored.length <= max ? restored : text;
}

function numericField(
  base: z.ZodNumber,
  parse: typeof parseNumber,
): (label: string, options?: TextFieldOptions & Bounds & Pick<Control<number>, "inspect">) => z.ZodNumber {
  return (label, { min = 0, max = Number.MAX_SAFE_INTEGER, ...options } = {}) =>
    parsedTextField(base.min(min).max(max), {
      ...options,
      label,
      parse: (text) => parse(text, { min, max }),
      format: String,
      show: (value, t) => value.toLocaleString(t.locale),
    });
}

export const textFields = {
  text: stringField(TextInputStyle.Short, 200),
  paragraph: stringField(TextInputStyle.Paragraph, 4000),
  /** The minimum defaults to zero. */
  integer: numericField(z.int(), parseInteger),
  number: numericField(z.number(), parseNumber),
  /** The value is in milliseconds. */
  duration: (
    label: string,
    { min = second, max = 365 * day, ...options }: TextFieldOptions & DurationBounds = {},
  ): z.ZodNumber =>
    parsedTextField(z.int().min(min).max(max), {
      ...options,
      label,
      parse: (text) => parseDuration(text, { min, max }),
      format: compactDuration,
      show: (value, t) => t.duration(value),
    }),
};

// Templates are texts that admins write, such as a welcome message. For the bot's own texts, see `translate.ts`.
import type { Awaitable } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { findClosest } from "./closest.ts";
import { plain, plainLine } from "./markdown.ts";

/** What a placeholder is replaced with, in each kind of place. */
export interface PlaceholderValue {
  /** The raw value, for places that don't render markdown, such as a webhook's JSON. */
  readonly text: string;
  /** For messages. Defaults to `text` with its formatting escaped. */
  readonly markdown?: string;
  /** For embeds, where a mention may be displayed as a raw ID. Defaults to `markdown`. */
  readonly embed?: string;
  /** For the name of a channel, which can't contain a mention. Defaults to `text`. */
  readonly title?: string;
}

/** The kind of place that a template is filled in for. */
export type TemplateFormat = keyof PlaceholderValue;

/** The spellings of a placeholder, without braces. They work in any letter case. */
export interface PlaceholderName {
  /** The spelling that hints and documentation show. */
  readonly name: string;
  readonly aliases?: readonly string[];
}

/** A placeholder that takes its value from a `Subject`. */
export interface Placeholder<Subject> extends PlaceholderName {
  readonly meaning?: string;
  /** Called only if a template uses the placeholder. Without a value, the placeholder is replaced with nothing. */
  read?(subject: Subject): Awaitable<string | PlaceholderValue | undefined>;
}

const placeholderPattern = /\{([a-z][\w.]{0,40})\}/gi;

/** Lists the words in braces in a template, each one once and spelled as it is written. */
export function listPlaceholders(template: string): string[] {
  return [...new Set(Array.from(template.matchAll(placeholderPattern), ([, word = ""]) => word))];
}

/** Finds the placeholder that a word refers to. An exact match wins over one that differs in case, then the first. */
export function findPlaceholder<T extends PlaceholderName>(word: string, placeholders: readonly T[]): T | undefined {
  const lowercase = word.toLowerCase();
  return (
    placeholders.find((each) => listSpellings(each).includes(word)) ??
    placeholders.find((each) => listSpellings(each).some((spelling) => spelling.toLowerCase() === lowercase))
  );
}

/**
 * Replaces the placeholders in a template with their values for this subject. Unknown ones are left as written.
 *
 * @example
 * const content = await renderTemplate("Hi {user.mention}!", sharedPlaceholders, { ctx, users: [user] }, "markdown");
 */
export async function renderTemplate<Subject>(
  template: string,
  placeholders: readonly Placeholder<Subject>[],
  subject: Subject,
  format: TemplateFormat,
): Promise<string> {
  const values = await readPlaceholders(template, placeholders, subject);
  return fillTemplate(template, values, (value) => formatValue(value, format));
}

/** Reads the values that a template needs. Use it with `fillTemplate` if they need a special encoding. */
export async function readPlaceholders<Subject>(
  template: string,
  placeholders: readonly Placeholder<Subject>[],
  subject: Subject,
): Promise<Map<string, PlaceholderValue>> {
  const values = new Map<string, PlaceholderValue>();
  // A template may spell one placeholder in many ways, and reading it may cost a call.
  const spellings = Map.groupBy(listPlaceholders(template), (word) => findPlaceholder(word, placeholders));
  for (const [placeholder, words] of spellings) {
    if (!placeholder) continue;
    const value = (await placeholder.read?.(subject)) ?? "";
    for (const word of words) values.set(word, typeof value === "string" ? { text: value } : value);
  }
  return values;
}

/** Substitutes in a single pass, so that a placeholder inside a value, such as a nickname, is never expanded. */
export function fillTemplate(
  template: string,
  values: ReadonlyMap<string, PlaceholderValue>,
  encode: (value: PlaceholderValue) => string,
): string {
  return template.replace(placeholderPattern, (written, word: string) => {
    const value = values.get(word);
    return value ? encode(value) : written;
  });
}

/** The value for a name that someone has chosen. In a message, it can't turn into formatting, a link or a mention. */
export function nameValue(name: string): PlaceholderValue {
  return { text: name, markdown: plainLine(name) };
}

/** Throws a `UserError` for the first unknown placeholder in a template. */
export function assertKnownPlaceholders(template: string, placeholders: readonly PlaceholderName[]): void {
  const unknown = listPlaceholders(template).find((word) => !findPlaceholder(word, placeholders));
  if (unknown !== undefined) throw unknownPlaceholderError(unknown, placeholders);
}

/** An error that suggests the closest placeholder, or lists all of them if none is close. */
export function unknownPlaceholderError(word: string, placeholders: readonly PlaceholderName[]): UserError {
  const inBraces = (name: string): string => plainLine(`{${name}}`);
  const placeholder = inBraces(word);
  const names = placeholders.map(({ name }) => name);
  const closest = findClosest(word, [...names, ...placeholders.flatMap(({ aliases = [] }) => aliases)]);
  if (closest === undefined) {
    const list = names.map(inBraces);
    return new UserError("Unknown placeholder {placeholder}. You can use {names}.", { placeholder, names: { list } });
  }
  const suggestion = inBraces(closest);
  return new UserError("Unknown placeholder {placeholder}. Did you mean {suggestion}?", { placeholder, suggestion });
}

function listSpellings({ name, aliases = [] }: PlaceholderName): string[] {
  return [name, ...aliases];
}

function formatValue(value: PlaceholderValue, format: TemplateFormat): string {
  if (format === "text" || format === "title") return value[format] ?? value.text;
  return value[format] ?? value.markdown ?? plain(value.text);
}

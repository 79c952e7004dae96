import { plain, plainLine } from "../../framework/index.ts";

/** A variable's value. Messages use `markdown` if it is set, and otherwise `text` with its formatting escaped. */
export interface Value {
  readonly text: string;
  readonly markdown?: string;
  /** Used in embeds, where a plain mention may be displayed as a raw ID. */
  readonly embed?: string;
}

export type Format = "text" | "markdown" | "embed";

export function formatValue(value: Value, format: Format): string {
  return value[format] ?? value.markdown ?? plain(value.text);
}

/** Escapes a name, so that it cannot be rendered as a mention or a link. */
export function escapeName(name: string): Value {
  return { text: name, markdown: plainLine(name) };
}

const placeholder = /\{([a-z][\w.]{0,40})\}/gi;

export function listVariableNames(template: string): string[] {
  return Array.from(template.matchAll(placeholder), ([, name = ""]) => name);
}

/** Substitutes in a single pass, so values are never expanded again. Unknown variables are left as written. */
export function fillTemplate(
  template: string,
  values: ReadonlyMap<string, Value>,
  format: (value: Value) => string,
): string {
  return template.replace(placeholder, (match, name: string) => {
    const value = values.get(name);
    return value ? format(value) : match;
  });
}

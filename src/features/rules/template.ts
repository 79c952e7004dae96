import { plain, plainLine } from "../../framework/index.ts";

/** A variable's value. A message shows `markdown`, or else the text with its formatting escaped. */
export interface Value {
  readonly text: string;
  readonly markdown?: string;
  /** For an embed, where a bare mention may show as a number. */
  readonly embed?: string;
}

export type Format = "text" | "markdown" | "embed";

export function show(value: Value, format: Format): string {
  return value[format] ?? value.markdown ?? plain(value.text);
}

/** A name cannot pose as a mention or a link. */
export function nameValue(name: string): Value {
  return { text: name, markdown: plainLine(name) };
}

const placeholder = /\{([a-z][\w.]{0,40})\}/gi;

export function namesIn(template: string): string[] {
  return Array.from(template.matchAll(placeholder), ([, name = ""]) => name);
}

/** One pass, so a value is never expanded again. A name with no value stays as it was typed. */
export function fill(template: string, values: ReadonlyMap<string, Value>, format: (value: Value) => string): string {
  return template.replace(placeholder, (typed, name: string) => {
    const value = values.get(name);
    return value ? format(value) : typed;
  });
}

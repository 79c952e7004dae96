import {
  type Choice,
  checkbox,
  checkboxGroup,
  type FieldProps,
  fetchChannelChoices,
  type Html,
  markdown,
  selectField,
  textArea,
  textField,
  withUnknown,
} from "edgewise/dashboard";
import type { Field } from "../inputs.ts";
import type { BuilderState } from "./state.ts";

export function toStrings(value: unknown): string[] {
  return [value ?? []].flat().map(String);
}

export function renderFieldError({ ctx, problems }: BuilderState, path: string, key: string): Html | undefined {
  const found = problems.find((problem) => problem.path === path && problem.field === key && !problem.isWarning);
  return found && markdown(ctx, found.message);
}

/** Renders one field of a block from its declaration. */
export async function renderField(
  state: BuilderState,
  path: string,
  field: Field,
  given: unknown,
): Promise<Awaited<Html>> {
  const { key, kind, label, hint, placeholder, template, many, required, defaultValue } = field;
  const name = `${path}.${key}`;
  const isOptional = !required && defaultValue === undefined;
  const props: FieldProps = {
    id: name,
    name,
    label: isOptional ? `${label} (optional)` : label,
    hint,
    problem: renderFieldError(state, path, key),
  };
  const texts = toStrings(given ?? defaultValue);
  const inputAttributes = { placeholder, "data-template": template, autocomplete: "off" };
  switch (kind) {
    case "toggle":
      return checkbox(props, given === true);
    case "line":
    case "user":
      return textField(props, texts.join(", "), inputAttributes);
    case "paragraph":
    case "lines":
      return textArea(props, texts.join("\n"), { ...inputAttributes, rows: 3 });
    default: {
      const choices = withUnknown(await fetchChoices(state, field, texts), texts);
      if (many) return checkboxGroup(props, choices, texts);
      const none = kind === "choice" ? [] : [{ value: "", label: required ? "Choose…" : "None" }];
      return selectField(props, [...none, ...choices], texts[0] ?? "");
    }
  }
}

export async function fetchChoices(
  { ctx: { directory } }: BuilderState,
  field: Field,
  picks: readonly string[],
): Promise<readonly Choice[]> {
  if (field.kind === "role") return directory.roles;
  if (field.kind === "channel") return fetchChannelChoices(directory, field.channelTypes, picks).catch(() => []);
  return Object.entries(field.choices ?? {}).map(([value, label]) => ({ value, label }));
}

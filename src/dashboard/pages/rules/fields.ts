import type { Field } from "../../../features/rules/index.ts";
import { type Choice, channelChoices } from "../../directory.ts";
import {
  checkbox,
  checkboxGroup,
  type FieldLook,
  selectField,
  textArea,
  textField,
  withUnknown,
} from "../../ui/forms.ts";
import type { Html } from "../../ui/html.ts";
import { markdown } from "../../ui/markdown.ts";
import type { Scene } from "./scene.ts";

export function textsIn(value: unknown): string[] {
  return [value ?? []].flat().map(String);
}

export function problemAt({ ctx, problems }: Scene, path: string, key: string): Html | undefined {
  const found = problems.find((problem) => problem.path === path && problem.field === key && !problem.isWarning);
  return found && markdown(ctx, found.message);
}

/** Renders one field of a block from its declaration. */
export async function fieldView(scene: Scene, path: string, field: Field, given: unknown): Promise<Awaited<Html>> {
  const { key, kind, label, hint, placeholder, template, many, required, defaultValue } = field;
  const name = `${path}.${key}`;
  const isOptional = !required && defaultValue === undefined;
  const look: FieldLook = {
    id: name,
    name,
    label: isOptional ? `${label} (optional)` : label,
    hint,
    problem: problemAt(scene, path, key),
  };
  const texts = textsIn(given ?? defaultValue);
  const typed = { placeholder, "data-template": template, autocomplete: "off" };
  switch (kind) {
    case "toggle":
      return checkbox(look, given === true);
    case "line":
    case "user":
      return textField(look, texts.join(", "), typed);
    case "paragraph":
    case "lines":
      return textArea(look, texts.join("\n"), { ...typed, rows: 3 });
    default: {
      const choices = withUnknown(await choicesOf(scene, field, texts), texts);
      if (many) return checkboxGroup(look, choices, texts);
      const none = kind === "choice" ? [] : [{ value: "", label: required ? "Choose…" : "None" }];
      return selectField(look, [...none, ...choices], texts[0] ?? "");
    }
  }
}

export async function choicesOf(
  { ctx: { directory } }: Scene,
  field: Field,
  picks: readonly string[],
): Promise<readonly Choice[]> {
  if (field.kind === "role") return directory.roles;
  if (field.kind === "channel") return channelChoices(directory, field.channelTypes, picks).catch(() => []);
  return Object.entries(field.choices ?? {}).map(([value, label]) => ({ value, label }));
}

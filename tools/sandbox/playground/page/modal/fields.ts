import {
  type APIComponentInLabel,
  type APIModalInteractionResponseCallbackComponent,
  ComponentType,
} from "discord-api-types/v10";
import { describeViolatedLimit } from "../composer/values.ts";

export interface Field {
  label: string;
  description?: string | undefined;
  component: APIComponentInLabel;
}

/** The inputs of one block of a modal: a label holds one, the older action row some, and a text display none. */
export function listFields(block: APIModalInteractionResponseCallbackComponent): Field[] {
  if (block.type === ComponentType.Label) return [block];
  if (block.type === ComponentType.TextDisplay) return [];
  return block.components.map((component) => ({ label: component.label ?? "", component }));
}

export function isRequired(component: APIComponentInLabel): boolean {
  return component.type !== ComponentType.Checkbox && component.required !== false;
}

/** The error that Discord's client would show. `value` is the text of an input, or the chosen values or files. */
export function fieldProblem(
  component: APIComponentInLabel,
  value: string | readonly (string | File)[],
): string | null {
  if (component.type === ComponentType.Checkbox) return null;
  if ((typeof value === "string" ? value.trim() : value).length === 0)
    return isRequired(component) ? "This field is required." : null;
  if (component.type === ComponentType.RadioGroup) return null;
  if (component.type === ComponentType.TextInput) {
    const limit = describeViolatedLimit([...value].length, component.min_length, component.max_length ?? 4000);
    return limit && `Use ${limit} characters.`;
  }

  const max = component.max_values ?? (component.type === ComponentType.CheckboxGroup ? component.options.length : 1);
  const limit = describeViolatedLimit(value.length, component.min_values, max);
  if (limit) return `Choose ${limit}.`;

  const kinds = (component.type === ComponentType.FileUpload && component.file_types) || [];
  const fits = ({ name, type }: File): boolean =>
    kinds.some((kind) =>
      kind.startsWith(".") ? name.toLowerCase().endsWith(kind.toLowerCase()) : type.startsWith(`${kind}/`),
    );
  const misfit = kinds.length > 0 && [...value].some((file) => typeof file !== "string" && !fits(file));
  return misfit ? `Only these file types are allowed: ${kinds.join(", ")}.` : null;
}

import { ComponentType, InteractionType } from "discord-api-types/v10";
import { getInput, type ModalData, type ModalInput } from "../rules/modal.ts";
import { length } from "../rules/parse.ts";
import { forbid } from "../world/errors.ts";
import { pick } from "./components.ts";
import type { UserAction } from "./interaction.ts";
import { getId, Resolved, type Value } from "./resolved.ts";

/** By label or custom ID. Null clears a field; a field left out keeps its prefill. */
export type FieldValues = Record<string, Value | Value[] | null | undefined>;

interface Field {
  label: string;
  input: ModalInput;
  /** A text input's text, a checkbox's state, or the values and IDs picked in anything else. */
  prefill: string | boolean | string[];
}

/** A modal as the bot sent it, with its fields listed for easy reading. */
export interface Modal extends ModalData {
  fields: Field[];
}

export function describe(modal: ModalData): Modal {
  const fields = modal.components.flatMap((part): Field[] => {
    const input = getInput(part);
    if (!input) return [];
    const label = "label" in part ? part.label : "label" in input ? input.label : undefined;
    return [{ label: label ?? input.custom_id, input, prefill: getPrefill(input) }];
  });
  return { ...modal, fields };
}

export function submit(opener: UserAction, modal: Modal, values: FieldValues): UserAction {
  const { actor, channel, source } = opener;
  const resolved = new Resolved(actor, channel);
  const given = new Map(modal.fields.map(({ input, prefill }): [ModalInput, Value[]] => [input, [prefill].flat()]));
  for (const [key, value] of Object.entries(values)) {
    const field =
      modal.fields.find(({ input }) => input.custom_id === key) ??
      modal.fields.find(({ label }) => label === key) ??
      forbid(`The modal has no field "${key}", only: ${modal.fields.map(({ label }) => label).join(", ")}`);
    if (value !== undefined) given.set(field.input, [value ?? []].flat());
  }
  const components = modal.components.map((part) => {
    const { type, id } = part;
    const input = getInput(part);
    if (!input) return { type, id };
    const answer = {
      type: input.type,
      id: input.id,
      custom_id: input.custom_id,
      ...fill(input, given.get(input) ?? [], resolved),
    };
    return type === ComponentType.Label ? { type, id, component: answer } : { type, id, components: [answer] };
  });
  const data = { custom_id: modal.custom_id, components, resolved: resolved.toJSON() };
  return { type: InteractionType.ModalSubmit, actor, channel, source, label: `Modal "${modal.title}"`, data };
}

function getPrefill(input: ModalInput): Field["prefill"] {
  if (input.type === ComponentType.TextInput) return input.value ?? "";
  if (input.type === ComponentType.Checkbox) return input.default ?? false;
  if ("options" in input) return input.options.filter((one) => one.default).map(({ value }) => value);
  return "default_values" in input ? (input.default_values?.map(({ id }) => id) ?? []) : [];
}

function fill(input: ModalInput, given: Value[], resolved: Resolved): object {
  const name = `"${input.custom_id}"`;
  if (input.type === ComponentType.Checkbox) {
    const [value = false] = given;
    return typeof value === "boolean" ? { value } : forbid(`${name} takes true or false`);
  }
  const text = given.map(getId).join("");
  if (text === "" && input.required !== false) forbid(`${name} is required`);
  if (input.type === ComponentType.TextInput) {
    const fits = text === "" || (length(text) >= input.min_length && length(text) <= input.max_length);
    return fits
      ? { value: text }
      : forbid(`${name} takes between ${input.min_length} and ${input.max_length} characters`);
  }
  if (input.type === ComponentType.FileUpload) for (const file of given) checkFileType(file, input.file_types);
  const values = given.length > 0 ? pick(input, given, resolved) : [];
  return input.type === ComponentType.RadioGroup ? { value: values[0] ?? null } : { values };
}

/** A type is an extension, such as `.json`, or a family, such as `image`. */
function checkFileType(file: Value, types: string[] = []): void {
  if (types.length === 0 || !(file instanceof File)) return;
  const allowed = types.some(
    (type) => file.name.toLowerCase().endsWith(type.toLowerCase()) || file.type.startsWith(`${type}/`),
  );
  if (!allowed) forbid(`${file.name} is not one of: ${types.join(", ")}`);
}

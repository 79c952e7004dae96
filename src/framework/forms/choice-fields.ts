import { type APIComponentInLabel, type APISelectMenuOption, ComponentType } from "discord-api-types/v10";
import * as z from "zod";
import { attachmentSchema } from "../entities.ts";
import { plainLine } from "../text/markdown.ts";
import { type Control, entryToList, type InputProps, withControl } from "./control.ts";

export interface FieldOptions {
  readonly hint?: string;
}

/** Choices in the form `{ value: "Label" }`. */
type Labels<Value extends string> = Readonly<Record<Value, string>>;

/** A radio or checkbox group holds at most ten options. Longer lists use a select menu. */
const maxInGroup = 10;

function buildOptions(labels: Labels<string>, { entry, t }: InputProps): APISelectMenuOption[] {
  const chosen = entryToList(entry);
  return Object.entries(labels).map(([value, label]) => ({
    value,
    label: t.declared(label),
    default: chosen.includes(value),
  }));
}

export function buildChoiceInput(labels: Labels<string>, slot: InputProps): APIComponentInLabel {
  const shared = { custom_id: slot.custom_id, required: slot.required, options: buildOptions(labels, slot) };
  if (shared.options.length <= maxInGroup) return { ...shared, type: ComponentType.RadioGroup };
  return { ...shared, type: ComponentType.StringSelect, min_values: Number(slot.required) };
}

function oneOf<Value extends string>(labels: Labels<Value>): z.ZodType<Value, Value> {
  return z.literal(Object.keys(labels).filter((key): key is Value => key in labels));
}

export const choiceFields = {
  toggle: (label: string, fieldOptions: FieldOptions & Pick<Control<boolean>, "inspect"> = {}): z.ZodBoolean =>
    withControl(z.boolean(), {
      ...fieldOptions,
      label,
      input: ({ custom_id, entry }) => ({ type: ComponentType.Checkbox, custom_id, default: entry === true }),
      toEntry: (value) => value,
      fromEntry: (entry) => entry === true,
      show: (value, t) => (value ? t("Yes") : t("No")),
    }),

  choice: <const Value extends string>(
    label: string,
    labels: Labels<Value>,
    fieldOptions: FieldOptions & Pick<Control<NoInfer<Value>>, "inspect"> = {},
  ): z.ZodType<Value, Value> =>
    withControl(oneOf(labels), {
      ...fieldOptions,
      label,
      input: (slot) => buildChoiceInput(labels, slot),
      toEntry: (value) => value,
      fromEntry: (entry) => entryToList(entry)[0],
      show: (value, t) => t.declared(labels[value]),
    }),

  choices: <const Value extends string>(
    label: string,
    labels: Labels<Value>,
    fieldOptions: FieldOptions = {},
  ): z.ZodType<Value[], Value[]> =>
    withControl(z.array(oneOf(labels)), {
      ...fieldOptions,
      label,
      input(slot) {
        const { custom_id, required } = slot;
        const options = buildOptions(labels, slot);
        const shared = { custom_id, required, options, min_values: Number(required), max_values: options.length };
        if (options.length <= maxInGroup) return { ...shared, type: ComponentType.CheckboxGroup };
        return { ...shared, type: ComponentType.StringSelect };
      },
      toEntry: (values) => values,
      fromEntry: entryToList,
      show: (values, t) => values.map((value) => t.declared(labels[value])).join(", "),
    }),

  /** File uploads. Their URLs expire, so download them in the handler instead of storing them. */
  files: (
    label: string,
    { max = 1, ...fieldOptions }: FieldOptions & { max?: number } = {},
  ): z.ZodArray<typeof attachmentSchema> =>
    withControl(z.array(attachmentSchema).max(max), {
      ...fieldOptions,
      label,
      input: ({ custom_id, required }) => ({
        type: ComponentType.FileUpload,
        custom_id,
        required,
        min_values: Number(required),
        max_values: max,
      }),
      toEntry: () => [],
      fromEntry: (entry, resolved) => entryToList(entry).map((id) => resolved.attachments?.[id]),
      show: (files) => files.map(({ filename }) => plainLine(filename)).join(", "),
    }),
};

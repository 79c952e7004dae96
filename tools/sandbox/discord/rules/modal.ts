import { ComponentType } from "discord-api-types/v10";
import * as z from "zod";
import { checkIds, textDisplay } from "./components.ts";
import { int, length, parse, text, withoutNulls } from "./parse.ts";
import { componentId, customId, entitySelect, options, stringSelect } from "./selects.ts";

const base = z.object({ id: componentId, custom_id: customId, required: z.boolean().optional() });
const counts = { min_values: int(0, 10).default(1), max_values: int(1, 10).optional() };

const textInput = base
  .extend({
    type: z.literal(ComponentType.TextInput),
    style: int(1, 2),
    label: text(1, 45).optional(),
    min_length: int(0, 4000).default(0),
    max_length: int(1, 4000).default(4000),
    value: z.string().optional(),
    placeholder: text(0, 100).optional(),
  })
  .refine((input) => input.min_length <= input.max_length, "min_length cannot exceed max_length")
  .refine(
    ({ value, min_length, max_length }) => !value || (length(value) >= min_length && length(value) <= max_length),
    "The value must be between min_length and max_length",
  );

const input = z
  .discriminatedUnion("type", [
    textInput.refine(({ label }) => label === undefined, "A text input in a label has no label of its own"),
    stringSelect,
    entitySelect,
    base.extend({
      type: z.literal(ComponentType.FileUpload),
      ...counts,
      file_types: z.array(z.string()).max(10).optional(),
    }),
    base
      .extend({ type: z.literal(ComponentType.RadioGroup), options: options(2, 10) })
      .refine((group) => group.options.filter((one) => one.default).length <= 1, "Too many default options"),
    base
      .extend({ type: z.literal(ComponentType.CheckboxGroup), ...counts, options: options(1, 10) })
      .refine(
        (group) => (group.max_values ?? 0) <= group.options.length,
        "max_values cannot exceed the number of options",
      ),
    base.extend({ type: z.literal(ComponentType.Checkbox), default: z.boolean().optional() }),
  ])
  .refine((field) => !("disabled" in field && field.disabled), "A modal cannot hold a disabled component")
  .refine(
    (field) => !("min_values" in field) || field.min_values > 0 || field.required === false,
    "min_values of 0 needs required to be false",
  )
  .refine(
    (field) => !("min_values" in field) || field.min_values <= (field.max_values ?? 10),
    "min_values cannot exceed max_values",
  );

const label = z.object({
  type: z.literal(ComponentType.Label),
  id: componentId,
  label: text(1, 45),
  description: text(0, 100).optional(),
  component: input,
});

const deprecatedRow = z.object({
  type: z.literal(ComponentType.ActionRow),
  id: componentId,
  components: z.tuple([textInput.refine(({ label }) => label !== undefined, "A text input in a row needs a label")]),
});

const modal = z.object({
  custom_id: customId,
  title: text(1, 45),
  components: z
    .array(z.discriminatedUnion("type", [label, textDisplay, deprecatedRow]))
    .min(1)
    .max(5),
});

export type ModalData = z.output<typeof modal>;
export type ModalInput = z.output<typeof input>;

export function getInput(part: ModalData["components"][number]): ModalInput | undefined {
  if (part.type === ComponentType.TextDisplay) return undefined;
  return part.type === ComponentType.Label ? part.component : part.components[0];
}

export function parseModal(data: unknown): ModalData {
  const parsed = parse(modal, withoutNulls(data));
  checkIds(parsed.components.flatMap((part) => [part, getInput(part) ?? []].flat()));
  return parsed;
}

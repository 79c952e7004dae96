import { type APIComponentInLabel, ComponentType, TextInputStyle } from "discord-api-types/v10";
import { type Entry, entryToList, type Field, getModalInput } from "edgewise/settings";
import { type Choice, fetchChannelChoices } from "../directory.ts";
import type { AdminContext } from "../page.ts";
import {
  checkbox,
  checkboxGroup,
  type FieldProps,
  parseUserIds,
  selectField,
  textArea,
  textField,
  withUnknown,
} from "./forms.ts";
import type { Html } from "./html.ts";

// Renders a form schema's fields as HTML, based on the inputs that its Discord modal would show.

/** The prefix prevents collisions with the form's own inputs, such as `csrf`. */
const getInputName = (prefix: string, { key }: Field): string => `${prefix}.${key}`;

/** Reads this field's entry from a submitted form. */
export function readEntry(ctx: AdminContext, form: URLSearchParams, prefix: string, field: Field): Entry {
  const { type } = getModalInput(ctx, field);
  const values = form.getAll(getInputName(prefix, field));
  if (type === ComponentType.Checkbox) return values.length > 0;
  if (type === ComponentType.TextInput) return values[0] ?? "";
  const picks = type === ComponentType.UserSelect ? values.flatMap(parseUserIds) : values;
  return [...new Set(picks.filter(Boolean))];
}

export async function schemaField(
  ctx: AdminContext,
  field: Field,
  {
    formId,
    prefix,
    entry,
    problem,
  }: { formId: string; prefix: string; entry: Entry | undefined; problem: Html | undefined },
): Promise<Awaited<Html>> {
  const { label, hint } = field.control;
  const props = {
    id: `${formId}-${field.key}`,
    name: getInputName(prefix, field),
    label: ctx.t.declared(label),
    hint: hint && ctx.t.declared(hint),
    problem,
  };
  const input = getModalInput(ctx, field);
  const picks = entryToList(entry);
  switch (input.type) {
    case ComponentType.Checkbox:
      return checkbox(props, entry === true);
    case ComponentType.TextInput: {
      const control = input.style === TextInputStyle.Paragraph ? textArea : textField;
      return control(props, picks.join(""), { placeholder: input.placeholder, autocomplete: "off" });
    }
    case ComponentType.UserSelect:
      return textField(props, picks.join(", "), { placeholder: "User IDs, separated by commas" });
    default:
      return picker(props, field, input, await fetchChoices(ctx, input, picks), picks);
  }
}

function picker(
  props: FieldProps,
  field: Field,
  input: APIComponentInLabel,
  known: readonly Choice[],
  picks: string[],
): Html {
  const choices = withUnknown(known, picks);
  if ("max_values" in input && Number(input.max_values) > 1) return checkboxGroup(props, choices, picks);
  const mayBeEmpty =
    !field.required &&
    entryToList(field.defaultValue === undefined ? [] : field.control.toEntry(field.defaultValue)).length === 0;
  return selectField(props, mayBeEmpty ? [{ value: "", label: "None" }, ...choices] : choices, picks[0] ?? "");
}

async function fetchChoices(
  { directory }: AdminContext,
  input: APIComponentInLabel,
  picks: readonly string[],
): Promise<readonly Choice[]> {
  if ("options" in input) return input.options;
  if (input.type === ComponentType.ChannelSelect) return fetchChannelChoices(directory, input.channel_types, picks);
  if (input.type === ComponentType.RoleSelect) return directory.roles;
  throw new Error(`The dashboard has no control for input type ${input.type}`);
}

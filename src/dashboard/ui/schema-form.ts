import { type APIComponentInLabel, ComponentType, TextInputStyle } from "discord-api-types/v10";
import { type Entry, entryToList, type Field, getModalInput } from "../../framework/index.ts";
import { type Choice, channelChoices } from "../directory.ts";
import type { AdminContext } from "../page.ts";
import {
  checkbox,
  checkboxGroup,
  type FieldLook,
  selectField,
  textArea,
  textField,
  userIdsIn,
  withUnknown,
} from "./forms.ts";
import type { Html } from "./html.ts";

// Renders a form schema's fields as HTML, based on the inputs that its Discord modal would show.

/** The prefix prevents collisions with the form's own inputs, such as `csrf`. */
const nameOf = ({ key }: Field): string => `field.${key}`;

/** Reads this field's entry from a submitted form. */
export function entryIn(ctx: AdminContext, form: URLSearchParams, field: Field): Entry {
  const { type } = getModalInput(ctx, field);
  const values = form.getAll(nameOf(field));
  if (type === ComponentType.Checkbox) return values.length > 0;
  if (type === ComponentType.TextInput) return values[0] ?? "";
  const picks = type === ComponentType.UserSelect ? values.flatMap(userIdsIn) : values;
  return [...new Set(picks.filter(Boolean))];
}

export async function schemaField(
  ctx: AdminContext,
  field: Field,
  { formId, entry, problem }: { formId: string; entry: Entry | undefined; problem: Html | undefined },
): Promise<Awaited<Html>> {
  const { label, hint } = field.control;
  const look = {
    id: `${formId}-${field.key}`,
    name: nameOf(field),
    label: ctx.t(label),
    hint: hint && ctx.t(hint),
    problem,
  };
  const input = getModalInput(ctx, field);
  const picks = entryToList(entry);
  switch (input.type) {
    case ComponentType.Checkbox:
      return checkbox(look, entry === true);
    case ComponentType.TextInput: {
      const control = input.style === TextInputStyle.Paragraph ? textArea : textField;
      return control(look, picks.join(""), { placeholder: input.placeholder, autocomplete: "off" });
    }
    case ComponentType.UserSelect:
      return textField(look, picks.join(", "), { placeholder: "User ids, separated by commas" });
    default:
      return picker(look, field, input, await choicesOf(ctx, input, picks), picks);
  }
}

function picker(
  look: FieldLook,
  field: Field,
  input: APIComponentInLabel,
  known: readonly Choice[],
  picks: string[],
): Html {
  const choices = withUnknown(known, picks);
  if ("max_values" in input && Number(input.max_values) > 1) return checkboxGroup(look, choices, picks);
  const mayBeEmpty =
    !field.required &&
    entryToList(field.defaultValue === undefined ? [] : field.control.toEntry(field.defaultValue)).length === 0;
  return selectField(look, mayBeEmpty ? [{ value: "", label: "None" }, ...choices] : choices, picks[0] ?? "");
}

async function choicesOf(
  { directory }: AdminContext,
  input: APIComponentInLabel,
  picks: readonly string[],
): Promise<readonly Choice[]> {
  if ("options" in input) return input.options;
  if (input.type === ComponentType.ChannelSelect) return channelChoices(directory, input.channel_types, picks);
  if (input.type === ComponentType.RoleSelect) return directory.roles;
  throw new Error(`The dashboard has no control for input type ${input.type}`);
}

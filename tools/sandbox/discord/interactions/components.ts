import { type APISelectMenuComponent, ComponentType, InteractionType } from "discord-api-types/v10";
import { distinct } from "../rules/parse.ts";
import { flatten, getCaption } from "../world/components.ts";
import { forbid } from "../world/errors.ts";
import type { Member } from "../world/member.ts";
import type { Message } from "../world/message.ts";
import type { UserAction } from "./interaction.ts";
import { getId, Resolved, type Value } from "./resolved.ts";

/** A component's label (a select's placeholder) or custom ID, or a pattern for either. */
export type Locator = string | RegExp;

/** Anything from which a user picks: a select, a radio or checkbox group, or a file upload. */
interface Picker {
  type: ComponentType;
  custom_id: string;
  options?: readonly { label: string; value: string }[];
  channel_types?: readonly number[];
  min_values?: number;
  max_values?: number;
}

export function click(actor: Member, message: Message, locator: Locator): UserAction {
  const buttons = usable(actor, message).filter((one) => one.type === ComponentType.Button);
  const button = locate(buttons, locator, "button");
  return act(actor, message, button, {});
}

export function select(actor: Member, message: Message, given: Value | Value[], locator?: Locator): UserAction {
  const menus = usable(actor, message).filter(
    (one): one is APISelectMenuComponent => one.type !== ComponentType.Button,
  );
  if (locator === undefined && menus.length > 1) forbid("The message has several selects: name one");
  const menu = locate(menus, locator ?? /(?:)/, "select");
  const resolved = new Resolved(actor, message.channel);
  const values = pick(menu, [given].flat(), resolved);
  return act(actor, message, menu, { values, resolved: resolved.toJSON() });
}

/** The values that Discord sends for what a user picked. An option may be given by its value or its label. */
export function pick(picker: Picker, given: Value[], resolved: Resolved): string[] {
  const { type, custom_id, options = [], min_values: min = 1 } = picker;
  const max = picker.max_values ?? (type === ComponentType.CheckboxGroup ? options.length : 1);
  if (given.length < min || given.length > max) forbid(`"${custom_id}" takes between ${min} and ${max} values`);
  const values = given.map((value) => {
    if (type === ComponentType.UserSelect) return resolved.user(value);
    if (type === ComponentType.RoleSelect) return resolved.role(value);
    if (type === ComponentType.MentionableSelect) return resolved.mentionable(value);
    if (type === ComponentType.ChannelSelect) return resolved.channel(value, picker.channel_types);
    if (type === ComponentType.FileUpload) return resolved.attachment(value);
    const option = options.find((one) => one.value === getId(value)) ?? options.find((one) => one.label === value);
    return (
      option?.value ?? forbid(`No option "${getId(value)}", only: ${options.map(({ label }) => label).join(", ")}`)
    );
  });
  return distinct(values) ? values : forbid(`"${custom_id}" takes each value once`);
}

type Usable = Extract<ReturnType<typeof flatten>[number], { custom_id: string }>;

function usable(actor: Member, message: Message): Usable[] {
  if (message.deleted || !message.isVisibleTo(actor)) forbid(`${actor.name} cannot see that message`);
  return flatten(message.components).filter((one) => "custom_id" in one);
}

function locate<Found extends Usable>(candidates: Found[], locator: Locator, noun: string): Found {
  const matches = (name: string | undefined): boolean =>
    name !== undefined && (typeof locator === "string" ? name === locator : locator.test(name));
  const found =
    candidates.find((one) => matches(getCaption(one))) ??
    candidates.find((one) => matches(one.custom_id)) ??
    forbid(
      `No ${noun} ${locator}, only: ${candidates.map((one) => getCaption(one) ?? one.custom_id).join(", ") || "(none)"}`,
    );
  return found.disabled ? forbid(`The ${noun} ${getCaption(found) ?? found.custom_id} is disabled`) : found;
}

function act(actor: Member, source: Message, component: Usable, extra: object): UserAction {
  const { type, id, custom_id } = component;
  return {
    type: InteractionType.MessageComponent,
    actor,
    channel: source.channel,
    source,
    label: `${type === ComponentType.Button ? "Button" : "Select"} "${getCaption(component) ?? custom_id}"`,
    data: { component_type: type, id, custom_id, ...extra },
  };
}

import {
  type APIApplicationCommand,
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandOption,
  ApplicationCommandType as CommandType,
  InteractionContextType,
  InteractionType,
  ApplicationCommandOptionType as OptionType,
} from "discord-api-types/v10";
import { suits } from "../rules/commands.ts";
import { length } from "../rules/parse.ts";
import type { Channel } from "../world/channel.ts";
import { forbid } from "../world/errors.ts";
import type { Member } from "../world/member.ts";
import type { Message } from "../world/message.ts";
import { hasAll } from "../world/permissions.ts";
import type { UserAction } from "./interaction.ts";
import { getId, Resolved, type Value } from "./resolved.ts";

export type OptionValues = Record<string, Value | undefined>;

export interface CommandLocation {
  /** By default #general. */
  channel?: Channel;
  /** In the user's direct messages with the bot. */
  dm?: boolean;
  /** As if the server had overridden the command's `default_member_permissions`. */
  ignorePermissions?: boolean;
  /** Picks the global command, if the server also has one with that name. */
  global?: boolean;
}

export function slashCommand(
  actor: Member,
  name: string,
  values: OptionValues,
  where: CommandLocation,
  focused?: string,
): UserAction {
  const [root = "", ...path] = name.replace(/^\//, "").split(" ");
  const { command, channel } = find(actor, root, CommandType.ChatInput, where);
  const resolved = new Resolved(actor, channel);
  let focus: OptionType | undefined;

  const build = (declared: APIApplicationCommandOption[], [step, ...rest]: string[]): object[] => {
    const branches = declared.filter(isBranch);
    if (step !== undefined || branches.length > 0) {
      const branch =
        branches.find((one) => one.name === step) ??
        forbid(`/${name} is not a command; after /${root} comes one of: ${names(branches)}`);
      return [{ type: branch.type, name: branch.name, options: build(branch.options ?? [], rest) }];
    }
    const options = declared.filter((one) => !isBranch(one)) as APIApplicationCommandBasicOption[];
    const missing = options.filter((one) => one.required && values[one.name] === undefined);
    if (missing.length > 0 && focused === undefined) forbid(`/${name} needs ${names(missing)}`);
    return Object.entries(values).flatMap(([key, value]): object[] => {
      if (value === undefined) return [];
      const option =
        options.find((one) => one.name === key) ?? forbid(`/${name} has no option "${key}", only: ${names(options)}`);
      if (key !== focused) return [{ type: option.type, name: key, value: encode(option, value, resolved) }];
      if (!("autocomplete" in option && option.autocomplete)) forbid(`"${key}" has no autocomplete`);
      focus = option.type;
      return [{ type: option.type, name: key, value: getId(value), focused: true }];
    });
  };

  const options = build(command.options ?? [], path);
  return {
    type: focused === undefined ? InteractionType.ApplicationCommand : InteractionType.ApplicationCommandAutocomplete,
    actor,
    channel,
    focus,
    label: `/${[root, ...path].join(" ")}${focused === undefined ? "" : ` (autocomplete ${focused})`}`,
    command: { name: [root, ...path].join(" "), type: command.type },
    data: {
      ...identify(command),
      options: options.length > 0 ? options : undefined,
      resolved: focused === undefined ? resolved.toJSON() : undefined,
    },
  };
}

export function contextCommand(
  actor: Member,
  name: string,
  target: Member | Message,
  where: CommandLocation,
): UserAction {
  const { command, channel } =
    target.kind === "message"
      ? find(actor, name, CommandType.Message, { ...where, channel: target.channel })
      : find(actor, name, CommandType.User, where);
  const resolved = new Resolved(actor, channel);
  const target_id = target.kind === "message" ? resolved.message(target) : resolved.user(target);
  const data = { ...identify(command), target_id, resolved: resolved.toJSON() };
  return { type: InteractionType.ApplicationCommand, actor, channel, label: name, command, data };
}

function find(
  actor: Member,
  name: string,
  type: CommandType,
  where: CommandLocation,
): { command: APIApplicationCommand; channel: Channel } {
  const channel = where.channel ?? (where.dm ? actor.user.dm : actor.guild.general);
  const command =
    channel.world.application
      .commandsIn(where.global ? undefined : channel.guild)
      .find((one) => one.type === type && one.name === name) ??
    forbid(`No ${CommandType[type]} command "${name}" is registered here`);
  const hindrance = explainHidden(command, actor, channel, where);
  return hindrance ? forbid(hindrance) : { command, channel };
}

/** Why the command picker would hide this command, or `undefined` if it would show it. */
export function explainHidden(
  command: APIApplicationCommand,
  actor: Member,
  channel: Channel,
  where: CommandLocation = {},
): string | undefined {
  const { name, contexts, dm_permission, default_member_permissions: needed } = command;
  const context = channel.guild ? InteractionContextType.Guild : InteractionContextType.BotDM;
  const offered = contexts?.includes(context) ?? (channel.guild !== undefined || dm_permission);
  if (!offered) return `"${name}" is not offered in ${channel.guild ? "servers" : "direct messages"}`;
  if (!channel.guild) return undefined;
  if (!actor.present) return `${actor.name} is not in that server`;
  if (actor.timedOut) return `${actor.name} is timed out`;
  if (command.nsfw && !channel.settings.nsfw) return `"${name}" is offered only in age-restricted channels`;
  if (!actor.can("UseApplicationCommands", channel)) return `${actor.name} cannot use commands in #${channel.name}`;
  const permitted =
    needed === "0" ? actor.can("Administrator") : hasAll(actor.permissions(channel), BigInt(needed ?? 0));
  return permitted || where.ignorePermissions
    ? undefined
    : `"${name}" is hidden from ${actor.name} by its default permissions`;
}

function encode(option: APIApplicationCommandBasicOption, value: Value, resolved: Resolved): Value {
  switch (option.type) {
    case OptionType.User:
      return resolved.user(value);
    case OptionType.Role:
      return resolved.role(value);
    case OptionType.Mentionable:
      return resolved.mentionable(value);
    case OptionType.Channel:
      return resolved.channel(value, option.channel_types);
    case OptionType.Attachment:
      return resolved.attachment(value);
    case OptionType.Boolean:
      return typeof value === "boolean" ? value : forbid(`"${option.name}" takes true or false`);
  }
  if (option.choices?.length) {
    const choice =
      option.choices.find((one) => one.value === value) ?? option.choices.find((one) => one.name === value);
    return choice?.value ?? forbid(`"${option.name}" takes one of: ${names(option.choices)}`);
  }
  if (!suits(option.type, value)) forbid(`"${option.name}" takes a value of type ${OptionType[option.type]}`);
  const [size, min, max] =
    option.type === OptionType.String
      ? [length(getId(value).trim()), option.min_length || 1, option.max_length ?? 6000]
      : [Number(value), option.min_value ?? -(2 ** 53), option.max_value ?? 2 ** 53];
  if (!(size >= min && size <= max)) forbid(`"${option.name}" must be between ${min} and ${max}`);
  return typeof value === "string" ? value.trim() : value;
}

function isBranch(
  option: APIApplicationCommandOption,
): option is Exclude<APIApplicationCommandOption, APIApplicationCommandBasicOption> {
  return option.type === OptionType.Subcommand || option.type === OptionType.SubcommandGroup;
}

function identify({ id, name, type, guild_id }: APIApplicationCommand): object {
  return { id, name, type, guild_id };
}

function names(items: readonly { name: string }[]): string {
  return items.map(({ name }) => name).join(", ") || "(none)";
}

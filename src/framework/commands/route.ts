import { ApplicationCommandOptionType, ApplicationCommandType } from "discord-api-types/v10";
import type { Feature } from "../feature.ts";
import type { Guarded } from "../guards/guards.ts";
import type { CommandData, CommandOption, Resolved } from "../interactions/interaction.ts";
import type { Command, CommandGroup } from "./command.ts";
import type { RawValue } from "./option.ts";

/** A runnable command, together with its feature and the guards that it inherits from its groups. */
export interface Route extends Guarded {
  /** The qualified name: `ban`, `stock buy`, `user:Moderation history` or `message:Ask about this`. */
  readonly name: string;
  readonly command: Command;
  /** The groups that contain it, outermost first. */
  readonly groups: readonly CommandGroup[];
}

export function buildRoutes(feature: Feature): Route[] {
  const walk = (node: Command | CommandGroup, parents: readonly CommandGroup[]): Route[] => {
    if ("commands" in node) return node.commands.flatMap((child) => walk(child, [...parents, node]));
    const chain = [...parents, node];
    const names = chain.map(({ name }) => name);
    return [{ name: qualifyName(node.type, names), command: node, groups: parents, feature, guards: chain }];
  };
  return (feature.commands ?? []).flatMap((node) => walk(node, []));
}

/** Whether the command, or a group that contains it, is declared `hidden`. */
export function isHiddenCommand({ command, groups }: Route): boolean {
  return [...groups, command].some(({ hidden }) => hidden);
}

export function qualifyName(type: ApplicationCommandType, names: readonly string[]): string {
  const path = names.join(" ");
  if (type === ApplicationCommandType.User) return `user:${path}`;
  return type === ApplicationCommandType.Message ? `message:${path}` : path;
}

/** A command's unparsed arguments, whether they came from an interaction, a message or the AI. */
export interface CommandInput {
  readonly values: ReadonlyMap<string, RawValue | undefined>;
  readonly resolved?: Resolved;
}

/** Pass a function if reading the input needs API calls. It is called only after the guards have passed. */
export type InputSource = CommandInput | (() => Promise<CommandInput>);

export interface CommandCall extends CommandInput {
  readonly name: string;
  /** In an autocomplete interaction, the option that the user is filling in. */
  readonly focused: string | undefined;
}

const branchTypes = [ApplicationCommandOptionType.Subcommand, ApplicationCommandOptionType.SubcommandGroup];

/** Flattens Discord's tree of subcommands and options. */
export function parseCommandCall(data: CommandData): CommandCall {
  const names = [data.name];
  let options: readonly CommandOption[] = data.options ?? [];
  while (options[0] && branchTypes.includes(options[0].type)) {
    names.push(options[0].name);
    options = options[0].options ?? [];
  }
  const values = new Map(options.map(({ name, value }) => [name, value]));
  if (data.target_id) values.set("target", data.target_id);
  const focused = options.find((option) => option.focused)?.name;
  return { name: qualifyName(data.type, names), values, resolved: data.resolved, focused };
}

import { ApplicationCommandType, ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import type { Bot } from "../services/bot.ts";
import type { Command, CommandGroup } from "./command.ts";
import type { OptionSpec } from "./option.ts";
import type { Route } from "./route.ts";
import { formatArgument } from "./usage.ts";

/** Optional settings for a command's prefix form. Every slash command works as a prefix command without them. */
export interface PrefixHints {
  /** Alternative names, in lowercase. */
  readonly aliases?: readonly string[];
  /** The option that takes the rest of the line, if it is not the last one. Options after it must be given by name. */
  readonly rest?: string;
  /** Replacements for the first word after the command's name. A word that maps to "" is skipped. */
  readonly firstWords?: Readonly<Record<string, string>>;
  /** The command changes nothing, so editing the message runs it again. A `readOnly` tool implies this. */
  readonly repeatable?: true;
  /** The handler throws a `UserError` only before it changes anything, so editing the message can retry it. */
  readonly refusesFirst?: true;
  /** After the command runs, the member's message is deleted, and the reply shortly afterwards. */
  readonly vanishes?: true;
}

export interface GroupHints extends Pick<PrefixHints, "aliases"> {
  /** The subcommand to run when none is given. */
  readonly default?: string;
}

/** A matched prefix command and the text of its arguments, or just a group if no subcommand matched. */
export type PrefixCall =
  { readonly route: Route; readonly text: string } | { readonly route?: undefined; readonly group: CommandGroup };

type Node = Command | CommandGroup;

/** Finds the command that a message invokes, by name or alias. `line` is the text after the prefix. */
export function findPrefixCommand(bot: Bot, line: string): PrefixCall | undefined {
  const walk = (nodes: readonly Node[], text: string, path: string[], group?: CommandGroup): PrefixCall | undefined => {
    const [word, after] = splitFirstWord(text);
    const named = findNode(nodes, word);
    const node = named ?? nodes.find(({ name }) => name === group?.prefix?.default);
    if (!node) return group && { group };
    const rest = named ? after : text.trim();
    if ("commands" in node) return walk(node.commands, rest, [...path, node.name], node);
    const route = bot.commands.get([...path, node.name].join(" "));
    return route && { route, text: replaceFirstWord(rest, node.prefix?.firstWords) };
  };
  return walk(
    bot.features.flatMap(({ commands }) => commands ?? []),
    line,
    [],
  );
}

function findNode(nodes: readonly Node[], word: string): Node | undefined {
  return nodes.find(({ name }) => name === word) ?? nodes.find(({ prefix }) => prefix?.aliases?.includes(word));
}

function splitFirstWord(text: string): [word: string, after: string] {
  const [, word = "", after = ""] = /^\s*(\S*)(.*)$/s.exec(text) ?? [];
  return [word.toLowerCase(), after.trim()];
}

function replaceFirstWord(text: string, replacements: PrefixHints["firstWords"] = {}): string {
  const [word, after] = splitFirstWord(text);
  return Object.hasOwn(replacements, word) ? `${replacements[word]} ${after}`.trim() : text;
}

/** An option of a prefix command, as returned by `listPrefixOptions`. */
export interface PrefixOption {
  readonly name: string;
  readonly spec: OptionSpec<unknown>;
  /** How it is filled: by the next words, by the rest of the line, only by name, or by an attachment. */
  readonly takes: "words" | "rest" | "name" | "file";
}

/** Lists a command's options in the order in which they are entered. As in Discord, required ones come first. */
export function listPrefixOptions({ options, prefix }: Command): PrefixOption[] {
  const all = Object.entries(options)
    .map(([name, { spec }]) => ({ name, spec }))
    .toSorted((a, b) => Number(!b.spec.fallback) - Number(!a.spec.fallback));
  const last = all.findLast(({ spec }) => spec.registration.type !== Type.Attachment);
  const isFreeText = last?.spec.registration.type === Type.String && !last.spec.registration.choices;
  const restIndex = all.findIndex(({ name }) => name === (prefix?.rest ?? (isFreeText ? last.name : undefined)));
  return all.map((option, index): PrefixOption => {
    if (option.spec.registration.type === Type.Attachment) return { ...option, takes: "file" };
    if (restIndex === -1 || index < restIndex) return { ...option, takes: "words" };
    return { ...option, takes: index === restIndex ? "rest" : "name" };
  });
}

/**
 * Formats a usage line without the prefix, such as `ban <user> [duration] [reason]`. Context menu commands have no
 * prefix form.
 */
export function formatPrefixUsage({ name, command }: Route): string | undefined {
  if (command.type !== ApplicationCommandType.ChatInput) return undefined;
  const options = listPrefixOptions(command).map(({ name, spec, takes }) => {
    const label = { words: name, rest: name, name: `${name}:value`, file: `${name} 📎` }[takes];
    return formatArgument(label, !spec.fallback);
  });
  return [name, ...options].join(" ");
}

/**
 * Lists other ways to enter a prefix command, without the prefix, such as `st buy` and `stock b`. Each differs from the
 * full name in one word, though aliases can also be combined. A default subcommand can be left out.
 */
export function formatPrefixAliases({ command, groups }: Route): string[] {
  const nodes = [...groups, command];
  const names = nodes.map(({ name }) => name);
  return nodes.flatMap(({ name, prefix }, depth) => {
    const aliases = (prefix?.aliases ?? []).map((alias) => names.with(depth, alias));
    const isDefault = groups[depth - 1]?.prefix?.default === name;
    return [...aliases, ...(isDefault ? [names.toSpliced(depth, 1)] : [])].map((words) => words.join(" "));
  });
}

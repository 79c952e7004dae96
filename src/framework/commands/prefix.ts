import { ApplicationCommandType, ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import type { Bot } from "../services/bot.ts";
import type { Command, CommandGroup } from "./command.ts";
import type { OptionSpec } from "./option.ts";
import type { Route } from "./route.ts";

/** How a command reads and behaves when it is typed after a prefix. Every slash command works without them. */
export interface PrefixHints {
  /** Other names, in lower case. */
  readonly aliases?: readonly string[];
  /** The option that takes the rest of the line, where that is not the last. Later ones must be named. */
  readonly rest?: string;
  /** Other spellings of the first word after the name. One that maps to "" is skipped. */
  readonly firstWords?: Readonly<Record<string, string>>;
  /** It changes nothing, so an edit runs it again. A `readOnly` tool need not say so. */
  readonly repeatable?: true;
  /** A `UserError` from its handler means that nothing was done, so an edit may try again. */
  readonly refusesFirst?: true;
  /** Once it has run, the typed message is deleted, and soon the answer. */
  readonly vanishes?: true;
}

export interface GroupHints extends Pick<PrefixHints, "aliases"> {
  /** The subcommand that runs when none is named. */
  readonly default?: string;
}

/** What a line names: a command and the text of its arguments, or a group and no more. */
export type PrefixCall =
  { readonly route: Route; readonly text: string } | { readonly route?: undefined; readonly group: CommandGroup };

type Node = Command | CommandGroup;

/** `line` is what follows the prefix. */
export function findPrefixCommand(bot: Bot, line: string): PrefixCall | undefined {
  const walk = (nodes: readonly Node[], text: string, path: string[], group?: CommandGroup): PrefixCall | undefined => {
    const [word, after] = splitWord(text);
    const named = nodeCalled(nodes, word);
    const node = named ?? nodes.find(({ name }) => name === group?.typed?.default);
    if (!node) return group && { group };
    const rest = named ? after : text.trim();
    if ("commands" in node) return walk(node.commands, rest, [...path, node.name], node);
    const route = bot.commands.get([...path, node.name].join(" "));
    return route && { route, text: respell(rest, node.typed?.firstWords) };
  };
  return walk(
    bot.features.flatMap(({ commands }) => commands ?? []),
    line,
    [],
  );
}

function nodeCalled(nodes: readonly Node[], word: string): Node | undefined {
  return nodes.find(({ name }) => name === word) ?? nodes.find(({ typed }) => typed?.aliases?.includes(word));
}

function splitWord(text: string): [word: string, after: string] {
  const [, word = "", after = ""] = /^\s*(\S*)(.*)$/s.exec(text) ?? [];
  return [word.toLowerCase(), after.trim()];
}

function respell(text: string, spellings: PrefixHints["firstWords"] = {}): string {
  const [word, after] = splitWord(text);
  return Object.hasOwn(spellings, word) ? `${spellings[word]} ${after}`.trim() : text;
}

export interface PrefixOption {
  readonly name: string;
  readonly spec: OptionSpec<unknown>;
  /** Words fill it in its turn, it takes the rest of the line, it must be named, or it is an attached file. */
  readonly takes: "words" | "rest" | "name" | "file";
}

/** A command's options in the order that they are typed, which is Discord's: required ones first. */
export function listPrefixOptions({ options, typed }: Command): PrefixOption[] {
  const all = Object.entries(options)
    .map(([name, { spec }]) => ({ name, spec }))
    .toSorted((a, b) => Number(!b.spec.fallback) - Number(!a.spec.fallback));
  const last = all.findLast(({ spec }) => spec.registration.type !== Type.Attachment);
  const isFreeText = last?.spec.registration.type === Type.String && !last.spec.registration.choices;
  const restAt = all.findIndex(({ name }) => name === (typed?.rest ?? (isFreeText ? last.name : undefined)));
  return all.map((option, index): PrefixOption => {
    if (option.spec.registration.type === Type.Attachment) return { ...option, takes: "file" };
    if (restAt === -1 || index < restAt) return { ...option, takes: "words" };
    return { ...option, takes: index === restAt ? "rest" : "name" };
  });
}

/** `stock|st (portfolio|pf)? user?` or `ban user duration? reason…?`. A context command cannot be typed. */
export function formatPrefixUsage({ command, groups }: Route): string | undefined {
  if (command.type !== ApplicationCommandType.ChatInput) return undefined;
  const names = [...groups, command].map(({ name, typed }, depth) => {
    const spellings = [name, ...(typed?.aliases ?? [])].join("|");
    return groups[depth - 1]?.typed?.default === name ? `(${spellings})?` : spellings;
  });
  const marks = { words: "", rest: "…", name: ":value", file: "📎" };
  const options = listPrefixOptions(command).map(
    ({ name, spec, takes }) => name + marks[takes] + (spec.fallback ? "?" : ""),
  );
  return [...names, ...options].join(" ");
}

import { ApplicationCommandOptionType as OptionType } from "discord-api-types/v10";
import { allEntries, type Entry, findEntries } from "../directory.ts";
import { type Argument, type Line, type Option, parseLine, type Runnable } from "./line.ts";
import { type Context, listChoices, listEntries, parseValue } from "./values.ts";

/** Picking one replaces `from` to `to` of the text with `insert`. */
export interface Completion {
  label: string;
  description?: string | undefined;
  from: number;
  to: number;
  insert: string;
  /** The value is the name of a file that is yet to be chosen. */
  needsFile?: boolean;
  /** It is the name of an optional option. */
  optional?: boolean;
}

export function completions(text: string, caret: number, commands: Runnable[], context: Context): Completion[] {
  if (!text.startsWith("/")) return mentions(text, caret, context);
  const line = parseLine(text, commands);
  if (!line || caret <= line.command.name.length + 1) return line?.args.length ? [] : commandNames(text, commands);

  const arg = argumentAt(line, caret);
  const word = /\S*$/.exec(text.slice(0, caret))?.[0] ?? "";
  const isUnnamed = arg?.start === arg?.valueStart && arg?.text === word;
  const names = line.command.options
    .filter((option) => !line.args.some((used) => used.option === option && !(used === arg && isUnnamed)))
    .filter((option) => option.name.startsWith(word.toLowerCase()))
    .map((option) => ({
      label: `${option.name}:`,
      description: option.required ? option.description : `${option.description} (optional)`,
      optional: !option.required,
      from: caret - word.length,
      to: caret,
      insert: `${option.name}:`,
    }));
  if (!arg) return names;

  const isSettled = caret > arg.end && "value" in parseValue(arg.option, arg.text, context);
  const startsWord = isUnnamed || caret - word.length > arg.valueStart;
  return [
    ...(isSettled ? [] : values(arg, line, text, context)),
    ...(startsWord ? names : []),
    ...(arg.option.type === OptionType.String ? mentions(text, caret, context) : []),
  ];
}

export function argumentAt(line: Line, caret: number): Argument | undefined {
  return line.args.findLast((arg) => arg.valueStart <= caret);
}

function commandNames(text: string, commands: Runnable[]): Completion[] {
  const labelled = commands.map((command) => ({ ...command, label: `/${command.name}` }));
  return filterByQuery(labelled, text.trim().replace(/\s+/g, " ")).map(({ label, description, options }) => ({
    label,
    description,
    from: 0,
    to: text.length,
    insert: `${label} ${nextRequired(options)}`,
  }));
}

function values(arg: Argument, line: Line, text: string, context: Context): Completion[] {
  const { option } = arg;
  const isLast = text.slice(arg.end).trim() === "";
  const unused = line.command.options.filter((other) => !line.args.some((used) => used.option === other));
  const place = { from: arg.valueStart, to: isLast ? text.length : arg.end };
  const after = isLast ? ` ${nextRequired(unused)}` : arg.text ? "" : " ";
  if (option.type === OptionType.Attachment) {
    return [{ ...place, label: "Choose a file…", insert: after, needsFile: true }];
  }

  const entries = listEntries(option, context.directory);
  if (entries) {
    return filterByQuery(entries, arg.text).map((entry) => ({
      ...entry,
      ...place,
      insert: formatEntry(entry, entries) + after,
    }));
  }
  const labelled = ({ name }: { name: string }): { label: string } => ({ label: name });
  const choices =
    context.offered[option.name]?.map(labelled) ?? filterByQuery(listChoices(option).map(labelled), arg.text);
  return choices.map(({ label }) => ({ ...place, label, insert: label + after }));
}

function mentions(text: string, caret: number, { directory }: Context): Completion[] {
  const typed = /(?<=^|[\s:])[@#][^\s@#]*$/.exec(text.slice(0, caret))?.[0];
  if (!typed) return [];
  const entries = allEntries(directory).filter(({ label }) => label[0] === typed[0]);
  const place = { from: caret - typed.length, to: caret };
  return filterByQuery(entries, typed).map((entry) => ({
    ...entry,
    ...place,
    insert: `${formatEntry(entry, entries)} `,
  }));
}

/** How to type the entry: by name, unless the name is ambiguous. */
function formatEntry(entry: Entry, entries: Entry[]): string {
  return findEntries(entries, entry.label).length > 1 ? entry.mention : entry.label;
}

function nextRequired(options: Option[]): string {
  const option = options.find(({ required }) => required);
  return option ? `${option.name}:` : "";
}

/** The items whose label contains the query, with prefix matches first. */
function filterByQuery<Item extends { label: string }>(items: Item[], query: string): Item[] {
  const bare = (label: string): string => label.toLowerCase().replace(/^[/@#]/, "");
  const rank = ({ label }: Item): number => (bare(label) === bare(query) ? -1 : bare(label).indexOf(bare(query)));
  return items.filter(({ label }) => bare(label).includes(bare(query))).sort((a, b) => rank(a) - rank(b));
}

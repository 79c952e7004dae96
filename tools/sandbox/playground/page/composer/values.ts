import { ApplicationCommandOptionType as OptionType } from "discord-api-types/v10";
import type { Directory } from "../../snapshot.ts";
import { channelEntries, type Entry, encodeMentions, findEntries, personEntries, roleEntries } from "../directory.ts";
import type { Line, Option } from "./line.ts";

export type Value = string | number | boolean | File;

export interface Context {
  directory: Directory;
  /** What the bot has offered through autocomplete, by option: a choice is typed by name and sent by value. */
  offered: Record<string, { name: string; value: string | number }[]>;
  files: File[];
}

export type ParseResult = { value: Value } | { problem: string };

const BOOLEANS = [
  { name: "True", value: true },
  { name: "False", value: false },
];

/** Validates a line as Discord's client would. `values` has everything that parsed, even when there is a problem. */
export function parseValues(line: Line, context: Context): { values: Record<string, Value>; problem: string | null } {
  const values: Record<string, Value> = {};
  const problems = line.stray ? [`/${line.command.name} has no option for "${line.stray}".`] : [];
  for (const option of line.command.options) {
    const text = line.args.find((arg) => arg.option === option)?.text;
    const reading = text ? parseValue(option, text, context) : null;
    if (reading && "value" in reading) values[option.name] = reading.value;
    else if (reading) problems.push(`${option.name}: ${reading.problem}`);
    else if (option.required) problems.push(`${option.name} is required.`);
  }
  return { values, problem: problems[0] ?? null };
}

export function listChoices(option: Option): { name: string; value: Value }[] {
  if (option.type === OptionType.Boolean) return BOOLEANS;
  return ("choices" in option && option.choices) || [];
}

/** The people, roles or channels that an option takes, or null if it takes something else. */
export function listEntries(option: Option, directory: Directory): Entry[] | null {
  switch (option.type) {
    case OptionType.User:
      return personEntries(directory);
    case OptionType.Role:
      return roleEntries(directory);
    case OptionType.Mentionable:
      return [...personEntries(directory), ...roleEntries(directory)];
    case OptionType.Channel:
      return channelEntries(directory, option.channel_types);
    default:
      return null;
  }
}

export function parseValue(option: Option, text: string, context: Context): ParseResult {
  const entries = listEntries(option, context.directory);
  if (entries) return parseEntry(entries, text);

  const choices = listChoices(option);
  const lower = text.toLowerCase();
  const choice =
    [...choices, ...(context.offered[option.name] ?? [])].find(({ name }) => name.toLowerCase() === lower) ??
    choices.find(({ value }) => String(value).toLowerCase() === lower);
  if (choice) return { value: choice.value };
  if (choices.length > 0) return { problem: `choose one of ${choices.map(({ name }) => name).join(", ")}.` };

  switch (option.type) {
    case OptionType.Integer:
    case OptionType.Number:
      return parseNumber(option, text);
    case OptionType.String: {
      const value = encodeMentions(text, context.directory);
      const limit = describeViolatedLimit([...value].length, option.min_length, option.max_length ?? 6000);
      return limit ? { problem: `use ${limit} characters.` } : { value };
    }
    default: {
      const file = context.files.find(({ name }) => name === text);
      return file ? { value: file } : { problem: "attach a file." };
    }
  }
}

function parseEntry(entries: Entry[], text: string): ParseResult {
  const [entry, rival] = findEntries(entries, text);
  if (!entry) return { problem: `nothing here is called "${text}". Choose from the list.` };
  return rival ? { problem: `there's more than one "${text}". Choose from the list.` } : { value: entry.id };
}

function parseNumber(
  option: Extract<Option, { type: OptionType.Integer | OptionType.Number }>,
  text: string,
): ParseResult {
  const whole = option.type === OptionType.Integer;
  const value = Number(text);
  if (!(whole ? /^[+-]?\d+$/ : /^[+-]?(\d+\.?\d*|\.\d+)$/).test(text) || Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    return { problem: whole ? `"${text}" isn't a whole number.` : `"${text}" isn't a number. Enter one like 1.5.` };
  }
  const limit = describeViolatedLimit(value, option.min_value, option.max_value);
  return limit ? { problem: `must be ${limit}.` } : { value };
}

/** "at least 2" or "at most 5" for the bound that an amount breaks, else null. */
export function describeViolatedLimit(amount: number, min = -Infinity, max = Infinity): string | null {
  if (amount < min) return `at least ${min}`;
  return amount > max ? `at most ${max}` : null;
}

import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import type { AppContext } from "edgewise";
import { findPrefixCommand, listPrefixOptions, type PrefixCall, type Route } from "edgewise/commands";
import { splitWords } from "./words.ts";

// A mention can start a command or a question to the AI. Unclear cases go to the AI, since it can run commands too.

/** `either` is tried as a command, and goes to the AI if the command refuses it. */
export type MentionIntent = "command" | "question" | "either";

const reference = /^(?:<(?:@[!&]?|#)\d+>|\d{17,20})$/;
const link = /^<?https?:\/\//;
const number = /^[$+-]?\d/;
const yesOrNo = /^(?:on|off|yes|no|true|false|an|aus|ja|nein)$/;
/** Words that often follow a verb in a sentence, but rarely start an argument. */
const conversational =
  /^(?:an?|me|us|my|our|your?|some|something|anything|with|along|about|of|for|is|are|please|mir|mich|uns|mal|mit|bitte|eine?n?|etwas)\b|\b(?:with (?:me|us)|mit (?:mir|uns)|game|spiel|role|pretend|please|bitte)\b/;

/** What follows a mention of the bot at the start of a message. */
export function stripMention(botId: string, content: string): string | undefined {
  const [, id, rest] = /^\s*<@!?(\d+)>[\s,:]*(.*)$/s.exec(content) ?? [];
  return id === botId ? rest?.trim() : undefined;
}

/** Decides whether a line that starts with a command's name is meant as that command. */
export function classifyMention(bot: AppContext["bot"], line: string, call: PrefixCall): MentionIntent {
  if (line.replace(/https?:\/\/\S+/g, "").includes("?")) return "question";
  if (!call.route) return /\s/.test(line) ? "question" : "command";
  if (call.text === "" || hasPlainArguments(call.route, call.text)) return "command";

  const { route, text } = call;
  if (route.name === "help") return namesCommand(bot, text) ? "command" : "question";
  const takesText = listPrefixOptions(route.command)[0]?.spec.registration.type === Type.String;
  if (!takesText || conversational.test(text.toLowerCase())) return "question";
  // Two command words in a row, as in "stock price AAPL", are no accident.
  const isSubcommandNamed = route.groups.length > 0 && [...splitWords(line)].length - [...splitWords(text)].length > 1;
  if (isSubcommandNamed) return "command";
  return route.command.prefix?.refusesFirst ? "either" : "question";
}

function namesCommand(bot: AppContext["bot"], text: string): boolean {
  const call = findPrefixCommand(bot, text.replace(/^\//, ""));
  return call?.route ? call.text === "" : call !== undefined && !/\s/.test(text);
}

/** Whether the arguments are mentions, links, numbers and the like, which a sentence would not start with. */
function hasPlainArguments({ command }: Route, text: string): boolean {
  const options = listPrefixOptions(command);
  const words = [...splitWords(text)];
  const [first] = words;
  const registration = options[0]?.spec.registration;
  if (!first || !registration) return false;
  const word = first.value.toLowerCase();
  if (options.some(({ name }) => word.startsWith(`${name}:`) || word.startsWith(`--${name}`))) return true;

  const fits = words.length <= options.length;
  switch (registration.type) {
    case Type.Integer:
    case Type.Number:
      return fits && number.test(word);
    case Type.Boolean:
      return fits && yesOrNo.test(word);
    case Type.String:
      if (registration.choices) return fits && registration.choices.some(({ value }) => value === word);
      return link.test(word) || (fits && (first.isQuoted || /\d/.test(word)));
    default:
      return reference.test(word) && (fits || options.length > 1);
  }
}

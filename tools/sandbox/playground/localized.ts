import type { APIApplicationCommand } from "discord-api-types/v10";
import type { Person } from "../discord/index.ts";
import type { Action } from "./protocol.ts";

// Discord's client shows commands in its user's language, and sends them under their registered names.

type Translations = Partial<Record<string, string | null>> | null;

interface Part {
  name: string;
  name_localizations?: Translations;
  description?: string;
  description_localizations?: Translations;
  options?: Part[];
  choices?: Part[];
}

type Naming = (part: Part) => string;

const registeredName: Naming = ({ name }) => name;

function createNameTranslator({ user }: Person): Naming {
  return ({ name, name_localizations }) => name_localizations?.[user.locale] ?? name;
}

const listCommands = ({ guild }: Person): APIApplicationCommand[] => guild.world.application.commandsIn(guild);

export function listLocalizedCommands(viewer: Person): APIApplicationCommand[] {
  const show = <Shown extends Part>(part: Shown): Shown => ({
    ...part,
    name: createNameTranslator(viewer)(part),
    description: part.description_localizations?.[viewer.user.locale] ?? part.description,
    options: part.options?.map(show),
    choices: part.choices?.map(show),
  });
  return listCommands(viewer).map(show);
}

/** `/stock buy symbol:AAPL` as the viewer would type it, or an Apps entry as they see it. */
export function localizeCommandLine(viewer: Person, line: string): string {
  const [, slash = "", name = "", rest = ""] = /^(\/?)(.*?)( [^\s:]+:.*)?$/s.exec(line) ?? [];
  const shown = renameCommand(
    listCommands(viewer),
    slash ? name.split(" ") : [name],
    registeredName,
    createNameTranslator(viewer),
  );
  return slash + shown.name + rest.replace(/(?<= )[^\s:]+(?=:)/g, shown.option);
}

export function toRegisteredNames(person: Person, action: Action): Action {
  if (action.type !== "command" && action.type !== "autocomplete" && action.type !== "context") return action;
  const words = action.type === "context" ? [action.name] : action.name.split(" ");
  const { name, option } = renameCommand(listCommands(person), words, createNameTranslator(person), registeredName);
  if (action.type === "context") return { ...action, name };
  const values = Object.fromEntries(Object.entries(action.values).map(([key, value]) => [option(key), value]));
  return action.type === "command"
    ? { ...action, name, values }
    : { ...action, name, values, focused: option(action.focused) };
}

/** Translates a command's full name, and returns a function for its options. Unknown names are left unchanged. */
function renameCommand(
  commands: Part[],
  words: string[],
  from: Naming,
  to: Naming,
): { name: string; option: (name: string) => string } {
  let parts = commands;
  const find = (word: string): Part => parts.find((part) => from(part) === word) ?? { name: word };
  const names = words.map((word) => {
    const part = find(word);
    parts = part.options ?? [];
    return to(part);
  });
  return { name: names.join(" "), option: (name) => to(find(name)) };
}

import type { APIApplicationCommandOption, LocalizationMap } from "discord-api-types/v10";
import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import { languages } from "../../languages/index.ts";
import type { Translate } from "../services/translate.ts";
import { translator } from "../text/translate.ts";
import type { Registration } from "./registration.ts";
import { qualifyName } from "./route.ts";

/** Adds the translated names and descriptions. Discord displays those, but still sends us the English names. */
export function localize(command: Registration): Registration {
  if (!("description" in command)) {
    const name = qualifyName(command.type, [command.name]);
    return { ...command, name_localizations: buildLocalizations(command.name, (t) => t.command(name)) };
  }
  return localizeBranch(command, []);
}

/** Lists a command's or group's name in each supported language other than English, such as `/bannen` for `ban`. */
export function listTranslatedNames(name: string): string[] {
  return languages.map(({ locales }) => translator(locales[0]).command(name));
}

interface Branch {
  readonly name: string;
  readonly description?: string;
  readonly options?: readonly APIApplicationCommandOption[];
}

function localizeBranch<Node extends Branch>(node: Node, parents: readonly string[]): Node {
  const { name, description = "" } = node;
  const path = [...parents, name];
  return {
    ...node,
    name_localizations: buildLocalizations(name, (t) => t.command(path.join(" ")).replace(/^.*[/ ]/, "")),
    description_localizations: buildLocalizations(description, (t) => t.declared(description)),
    options: node.options?.map((option) =>
      option.type <= Type.SubcommandGroup ? localizeBranch(option, path) : localizeOption(option),
    ),
  };
}

function localizeOption<Option extends APIApplicationCommandOption>(option: Option): Option {
  const choices: readonly { name: string }[] | undefined = "choices" in option ? option.choices : undefined;
  return {
    ...option,
    name_localizations: buildLocalizations(option.name, (t) => t.option(option.name)),
    description_localizations: buildLocalizations(option.description, (t) => t.declared(option.description)),
    choices: choices?.map((choice) => {
      const label = choice.name;
      return { ...choice, name_localizations: buildLocalizations(label, (t) => t.declared(label)) };
    }),
  };
}

/** Returns only the translations that differ from the English, which is Discord's fallback. */
function buildLocalizations(english: string, translate: (t: Translate) => string): LocalizationMap | undefined {
  const entries = languages
    .flatMap(({ locales }) => locales.map((locale) => [locale, translate(translator(locale))]))
    .filter(([, text]) => text !== english);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

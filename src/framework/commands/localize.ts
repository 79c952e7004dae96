import type { APIApplicationCommandOption, LocalizationMap } from "discord-api-types/v10";
import { ApplicationCommandOptionType as Type } from "discord-api-types/v10";
import type { Translate } from "../services/translate.ts";
import { defaultLocale, listLocales, type TranslatedFeatures } from "../text/languages.ts";
import { translator } from "../text/translate.ts";
import type { Registration } from "./registration.ts";
import { qualifyName } from "./route.ts";

/** The `t` of each locale to register. */
type Translators = readonly Translate[];

/** Adds the translated names and descriptions. Discord displays those, but still sends us the English names. */
export function localize(commands: readonly Registration[], features: TranslatedFeatures): Registration[] {
  const all = listLocales(features).map((locale) => translator(locale, features));
  const localized = commands.map((command) => {
    if ("description" in command) return localizeBranch(all, command, []);
    const name = qualifyName(command.type, [command.name]);
    return { ...command, name_localizations: buildLocalizations(all, command.name, (t) => t.command(name)) };
  });
  return dropClashingNames(localized, (one, other) => one.type === other.type);
}

/** Lists a command's or group's name in each of the bot's languages other than English, such as `/bannen` for `ban`. */
export function listTranslatedNames(name: string, t: Translate = translator()): string[] {
  const locales = Object.keys(t.listLanguages()).filter((locale) => locale !== defaultLocale);
  return locales.map((locale) => t.forLocale(locale).command(name));
}

interface Named {
  readonly name: string;
  readonly name_localizations?: LocalizationMap | null;
}

interface Branch extends Named {
  readonly description?: string;
  readonly options?: readonly APIApplicationCommandOption[];
}

function localizeBranch<Node extends Branch>(all: Translators, node: Node, parents: readonly string[]): Node {
  const { name, description = "" } = node;
  const path = [...parents, name];
  const options = node.options?.map((option) =>
    option.type <= Type.SubcommandGroup ? localizeBranch(all, option, path) : localizeOption(all, option),
  );
  return {
    ...node,
    name_localizations: buildLocalizations(all, name, (t) => t.command(path.join(" ")).replace(/^.*[/ ]/, "")),
    description_localizations: buildLocalizations(all, description, (t) => t.declared(description)),
    options: options && dropClashingNames(options),
  };
}

function localizeOption<Option extends APIApplicationCommandOption>(all: Translators, option: Option): Option {
  const choices: readonly { name: string }[] | undefined = "choices" in option ? option.choices : undefined;
  return {
    ...option,
    name_localizations: buildLocalizations(all, option.name, (t) => t.option(option.name)),
    description_localizations: buildLocalizations(all, option.description, (t) => t.declared(option.description)),
    choices: choices?.map((choice) => {
      const label = choice.name;
      return { ...choice, name_localizations: buildLocalizations(all, label, (t) => t.declared(label)) };
    }),
  };
}

/** Returns only the translations that differ from the English, which is Discord's fallback. */
function buildLocalizations(
  all: Translators,
  english: string,
  translate: (t: Translate) => string,
): LocalizationMap | undefined {
  const entries = all.map((t) => [t.locale, translate(t)]).filter(([, text]) => text !== english);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/**
 * Features share one catalog, so two siblings can end up with the same translated name. Discord would then refuse every
 * command, so the later sibling keeps its English name instead.
 */
function dropClashingNames<Node extends Named>(
  nodes: readonly Node[],
  areSiblings: (one: Node, other: Node) => boolean = () => true,
): Node[] {
  const listNames = (node: Node): [string, string | null][] => Object.entries(node.name_localizations ?? {});
  return nodes.map((node, index) => {
    const isTaken = (locale: string, name: string | null): boolean =>
      nodes.some(
        (other, at) =>
          areSiblings(node, other) &&
          (other.name === name ||
            (at < index && listNames(other).some(([each, text]) => each === locale && text === name))),
      );
    const kept = listNames(node).filter(([locale, name]) => !isTaken(locale, name));
    return { ...node, name_localizations: kept.length > 0 ? Object.fromEntries(kept) : undefined };
  });
}

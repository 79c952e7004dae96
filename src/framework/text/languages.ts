import { Locale } from "discord-api-types/v10";
import type { Catalogue, PluralForms } from "../../languages/language.ts";
import { DefinitionError } from "../errors/definition-error.ts";
import { listBuiltInLanguages } from "./built-in-languages.lazy.ts";

/** A feature's texts in one language. Anything that is missing or empty is shown in English. */
export type Translation = Partial<Catalogue>;

/** By Discord's code for the language, such as `fr` or `pt-BR`. */
export type Translations = Readonly<Partial<Record<`${Locale}`, Translation>>>;

/** The features whose translations are added to Edgewise's own. */
export type TranslatedFeatures = readonly { readonly translations?: Translations }[];

export const defaultLocale = "en-US";

function listTranslations(features: TranslatedFeatures): [locale: string, Translation][] {
  return features.flatMap(({ translations = {} }) => Object.entries(translations));
}

/** Discord would refuse to register any command if one had a translation under an unknown locale. */
export function verifyTranslations(features: TranslatedFeatures): void {
  const known: readonly string[] = Object.values(Locale);
  const [unknown] = listTranslations(features).find(([locale]) => !known.includes(locale)) ?? [];
  if (unknown === undefined) return;
  throw new DefinitionError(
    `A feature has translations for "${unknown}", which isn't one of Discord's languages.`,
    `Use one of these codes: ${known.toSorted().join(", ")}.`,
  );
}

/** Every locale that Edgewise or one of these features has translations for. */
export function listLocales(features: TranslatedFeatures): string[] {
  const added = listTranslations(features).map(([locale]) => locale);
  return [...new Set([...listBuiltInLanguages().flatMap(({ locales }) => locales), ...added])];
}

/** Whether Edgewise itself has this language, and so can also parse the durations and weekdays that it writes in it. */
export function isBuiltInLocale(locale: string): boolean {
  return locale.startsWith("en-") || listBuiltInLanguages().some(({ locales }) => locales.includes(locale));
}

/** Each language's name in that language, by the locale that settings store. */
export function listLanguageNames(features: TranslatedFeatures): Record<string, string> {
  const added = listLocales(features).filter((locale) => !isBuiltInLocale(locale));
  return Object.fromEntries([
    [defaultLocale, "English"],
    ...listBuiltInLanguages().map(({ locales, name }) => [locales[0], name]),
    ...added.map((locale) => [locale, getLanguageName(locale)]),
  ]);
}

export function getLanguageName(locale: string): string {
  const name = new Intl.DisplayNames(locale, { type: "language" }).of(locale) ?? locale;
  return name.replace(/^./u, (first) => first.toLocaleUpperCase(locale));
}

/** Combines Edgewise's catalog with those of the features. If two translate the same text, the later one is used. */
export function buildCatalogue(locale: string, features: TranslatedFeatures): Catalogue {
  const candidates = locale.startsWith("en-") ? [] : listBuiltInLanguages();
  const own = candidates.find(({ locales }) => locales.includes(locale))?.catalogue();
  const added = listTranslations(features).flatMap(([each, translation]) => (each === locale ? translation : []));
  const merge = <T extends string | PluralForms>(
    pick: (translation: Translation) => Readonly<Record<string, T>> | undefined,
  ): Record<string, T> => ({
    ...(own && pick(own)),
    ...Object.fromEntries(
      added.flatMap((each) => Object.entries(pick(each) ?? {})).filter(([, entry]) => isFilledIn(entry)),
    ),
  });
  return {
    commands: merge(({ commands }) => commands),
    options: merge(({ options }) => options),
    texts: merge(({ texts }) => texts),
  };
}

function isFilledIn(entry: string | PluralForms): boolean {
  return (typeof entry === "string" ? [entry] : Object.values(entry)).some(Boolean);
}

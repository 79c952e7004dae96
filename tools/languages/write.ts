import type { Catalogue, Language, PluralForms } from "../../src/languages/language.ts";
import { meanings } from "../../src/languages/language.ts";
import { type English, listOptionNames } from "./extract.ts";
import type { Source } from "./source.ts";

export type Draft = Omit<Language, "typed"> & { readonly typed: Partial<Record<string, string>> };

const quoted = (value: unknown): string => JSON.stringify(value);

/** Renders a language's file, in source order, with `""` for each missing translation. */
export function renderLanguageFile({ name, locales, typed, catalogue }: Draft, english: English): string {
  return [
    "// One entry a line, kept in order by `npm run translate`. See docs/developers/translations.md.",
    'import type { Language } from "./language.ts";',
    "",
    "export default {",
    `  name: ${quoted(name)},`,
    `  locales: [${locales.map(quoted).join(", ")}],`,
    "  typed: {",
    ...[...new Set(Object.values(meanings).flat())].map((word) => `    ${word}: ${quoted(typed[word] ?? "")},`),
    "  },",
    "  catalogue: () => ({",
    ...renderCatalogue(locales[0], catalogue(), english).map((line) => `    ${line}`),
    "  }),",
    "} satisfies Language;",
    "",
  ].join("\n");
}

/** Like `renderLanguageFile`, for one language of a feature. */
export function renderTranslationFile(locale: string, catalogue: Catalogue, english: English): string {
  return [
    '// Fill in each "", and run `edgewise translate` again whenever the English changes.',
    'import type { Translation } from "edgewise";',
    "",
    "export default {",
    ...renderCatalogue(locale, catalogue, english).map((line) => `  ${line}`),
    "} satisfies Translation;",
    "",
  ].join("\n");
}

function renderCatalogue(locale: string, { commands, options, texts }: Catalogue, english: English): string[] {
  const forms = new Intl.PluralRules(locale).resolvedOptions().pluralCategories;
  const renderEntry = ({ text, one, limit = Infinity }: Source): string => {
    const entry = texts[text];
    const given: PluralForms = typeof entry === "object" ? entry : {};
    const plural = `{ ${forms.map((form) => `${form}: ${quoted(given[form] ?? "")}`).join(", ")} }`;
    const value = one === undefined ? quoted(typeof entry === "string" ? entry : "") : plural;
    const note = !entry && limit < Infinity ? ` // At most ${limit} characters` : "";
    return `  ${quoted(text)}: ${value},${note}`;
  };
  const parts = [...Map.groupBy(english.sources.values(), ({ part }) => part)];
  return [
    "commands: {",
    ...english.names.map((named) => `  ${quoted(named.name)}: ${quoted(commands[named.name] ?? "")},`),
    "},",
    "options: {",
    ...listOptionNames(english).map((option) => `  ${quoted(option)}: ${quoted(options[option] ?? "")},`),
    "},",
    "texts: {",
    ...parts.flatMap(([part, sources]) => [`  // ${part}`, ...sources.map(renderEntry)]),
    "},",
  ];
}

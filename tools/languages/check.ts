import type { Translate } from "../../src/framework/services/translate.ts";
import { createTranslator } from "../../src/framework/text/translate.ts";
import type { Catalogue, PluralForms } from "../../src/languages/language.ts";
import { type English, listOptionNames } from "./extract.ts";
import type { Source } from "./source.ts";
import type { Draft } from "./write.ts";

/** One line for each entry that is missing, unused, or would break or mislead in Discord. */
export function findProblems(language: Omit<Draft, "name">, english: English): string[] {
  const catalogue = language.catalogue();
  const t = createTranslator(language.locales[0], catalogue);
  const commands = english.names.map(({ name }) => name);
  const mismatches = [...english.sources.values()].flatMap((source) =>
    entryProblems({ language, english, t }, source, catalogue.texts[source.text]).map(
      (problem) => `${problem}: ${JSON.stringify(source.text)}`,
    ),
  );
  return [
    ...coverage("command", commands, catalogue.commands),
    ...coverage("option", listOptionNames(english), catalogue.options),
    ...coverage("text", [...english.sources.keys()], catalogue.texts),
    ...nameProblems(english, catalogue),
    ...mismatches,
  ];
}

function coverage(kind: string, wanted: readonly string[], entries: Readonly<Record<string, unknown>>): string[] {
  const known = new Set(wanted);
  const unused = Object.keys(entries).filter((key) => !known.has(key));
  return [
    ...wanted.filter((key) => !entries[key]).map((key) => `Missing ${kind}: ${JSON.stringify(key)}`),
    ...unused.map((key) => `Unused ${kind}: ${JSON.stringify(key)}`),
  ];
}

const isSlashName = (name: string): boolean =>
  /^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u.test(name) && name === name.toLowerCase();

/** A name must be unique among its siblings, and must differ from their English names. */
function nameProblems({ names }: English, { commands, options }: Catalogue): string[] {
  const getParent = (name: string): string => /^(user:|message:|.* )/.exec(name)?.[0] ?? "";
  const families = [
    ...[...Map.groupBy(names, ({ name }) => getParent(name))].map(([parent, members]) =>
      members.map(({ name }) => ({ key: name, own: name.slice(parent.length), local: commands[name] })),
    ),
    ...names.map((named) => named.options.map((name) => ({ key: name, own: name, local: options[name] }))),
  ];
  const problems = families.flatMap((family) =>
    family.flatMap(({ key, local }) => {
      if (!local) return [];
      const isValid = key.includes(":") ? [...local].length <= 32 : isSlashName(local);
      if (!isValid) return `Discord refuses the name "${local}": "${key}"`;
      const isTaken = family.some((other) => other.key !== key && [other.own, other.local].includes(local));
      return isTaken ? `The name "${local}" is taken: "${key}"` : [];
    }),
  );
  return [...new Set(problems)];
}

interface Reader {
  readonly language: Pick<Draft, "typed">;
  readonly english: English;
  readonly t: Translate;
}

function entryProblems(reader: Reader, source: Source, entry: string | PluralForms | undefined): string[] {
  if (!entry) return [];
  if (source.one === undefined)
    return typeof entry === "string" ? textProblems(reader, source, entry) : ["Not a plural"];
  const forms = new Intl.PluralRules(reader.t.locale).resolvedOptions().pluralCategories;
  const given = typeof entry === "string" ? [] : Object.entries(entry).filter(([, text]) => text);
  const categories = given.map(([form]) => form);
  if (!isSame(forms, categories)) return [`Needs the plural forms ${forms.join(", ")}`];
  return given.flatMap(([form, text]) => textProblems(reader, source, text, form !== "other"));
}

function textProblems(reader: Reader, source: Source, text: string, maySpellCount = false): string[] {
  const placeholdersIn = (one: string): string[] =>
    [...new Set(one.match(/\{\w+\}/g))].filter((name) => !maySpellCount || name !== "{count}");
  const marksIn = (one: string): string[] => one.match(/\*\*|`|\n/g) ?? [];
  const spans = findCodeSpans(text);
  const keepsSpans = findCodeSpans(source.text).every((span) => spans.some((local) => isSpanFor(reader, span, local)));
  const unnamed = findCommands(reader, source.text).find((command) => !text.includes(command));
  const { limit = Infinity } = source;
  return [
    !isSame(placeholdersIn(source.text), placeholdersIn(text)) && "Placeholders differ",
    !isSame(marksIn(source.text), marksIn(text)) && "Markdown or line breaks differ",
    !keepsSpans && "Code spans differ",
    unnamed !== undefined && `Must name ${unnamed}`,
    [...text].length > limit && `Longer than ${limit} characters`,
  ].filter((problem) => problem !== false);
}

const findCodeSpans = (text: string): string[] => [...text.matchAll(/`([^`]+)`/g)].map(([, span = ""]) => span);

/** Code spans stay untranslated, except for command names, option names and keywords that the bot accepts. */
function isSpanFor({ language, english, t }: Reader, span: string, local: string): boolean {
  const command = findLeadingCommand(english, span);
  if (command) {
    const rest = span.slice(command.length + 1).replace(/(?<=[ <[])[\w-]+(?=[:?>\] ]|$)/g, t.option);
    return local === t.command(command) + rest;
  }
  const typed = Object.entries(language.typed);
  const toEnglish = (word: string): string => typed.find(([, words]) => words?.split(" ").includes(word))?.[0] ?? word;
  return (
    [span, t.option(span)].includes(local) || local.toLowerCase().replace(/\p{L}+/gu, toEnglish) === span.toLowerCase()
  );
}

/** The commands that a text mentions, by their translated names, inside code spans or not. */
function findCommands({ english, t }: Reader, text: string): string[] {
  return [...text.matchAll(/(?<![\w/}])\/[a-z][\w -]*/g)]
    .flatMap(([words]) => findLeadingCommand(english, words) ?? [])
    .map(t.command);
}

/** The longest command that the text starts with. */
function findLeadingCommand({ names }: English, text: string): string | undefined {
  return names.findLast(({ name }) => `${text} `.startsWith(`/${name} `))?.name;
}

function isSame(some: readonly string[], others: readonly string[]): boolean {
  return some.toSorted().join() === others.toSorted().join();
}

import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Locale } from "discord-api-types/v10";
import type { Feature } from "edgewise";
import * as z from "zod";
import { languages } from "../../src/languages/index.ts";
import type { Catalogue } from "../../src/languages/language.ts";
import { importProjectFile } from "../config/import-file.ts";
import { OperatorError } from "../operator-error.ts";
import { findProblems } from "./check.ts";
import { extractFromFeatures } from "./extract.ts";
import { renderTranslationFile } from "./write.ts";

export interface TranslateOptions {
  /** A language to add. */
  locale?: string;
  /** Only reports the problems. */
  check?: boolean;
}

export interface TranslationReport {
  file: string;
  problems: string[];
}

const LOCALES: readonly string[] = Object.values(Locale);

const names = z.record(z.string(), z.string()).default({});
const translationModule = z.object({
  default: z.object({
    commands: names,
    options: names,
    texts: z.record(z.string(), z.union([z.string(), z.record(z.string(), z.string())])).default({}),
  }),
});

/** Brings each file in `folder`/translations in line with the feature's English, and reports what is left to do. */
export async function updateTranslations(
  folder: string,
  { locale, check }: TranslateOptions,
): Promise<TranslationReport[]> {
  const directory = join(folder, "translations");
  const locales = listLocales(directory, locale);
  const english = extractFromFeatures(folder, await importFeatures(folder));
  const reports: TranslationReport[] = [];
  for (const each of locales) {
    const file = join(directory, `${each}.ts`);
    const catalogue = await importCatalogue(file);
    const typed = languages.find((language) => language.locales.includes(each))?.typed ?? {};
    reports.push({ file, problems: findProblems({ locales: [each], typed, catalogue: () => catalogue }, english) });
    if (check) continue;
    mkdirSync(directory, { recursive: true });
    writeFileSync(file, renderTranslationFile(each, catalogue, english));
  }
  if (!check) writeIndex(directory, locales);
  return reports;
}

function listLocales(directory: string, added: string | undefined): string[] {
  const files = existsSync(directory) ? readdirSync(directory) : [];
  const existing = files.flatMap((file) => /^(?!index\.)([\w-]+)\.ts$/.exec(file)?.[1] ?? []);
  const locales = [...new Set([...existing, ...(added ? [added] : [])])].sort();
  const unknown = locales.find((locale) => !LOCALES.includes(locale));
  const choices = `Discord's languages are ${LOCALES.toSorted().join(", ")}.`;
  if (unknown) throw new OperatorError(`Discord has no language with the code "${unknown}".`, choices);
  if (locales.length === 0)
    throw new OperatorError("This feature has no translations yet.", `Name a language to add. ${choices}`);
  return locales;
}

async function importFeatures(folder: string): Promise<Feature[]> {
  const file = join(folder, "index.ts");
  const features = existsSync(file) ? Object.values(await importProjectFile(file)).filter(isFeature) : [];
  if (features.length > 0) return [...new Set(features)];
  throw new OperatorError(
    `There's no feature in ${file}.`,
    "Name a folder whose index.ts exports a feature's manifest.",
  );
}

/** A settings section has an ID, a title and a description too. */
function isFeature(value: unknown): value is Feature {
  return (
    value instanceof Object &&
    "id" in value &&
    "title" in value &&
    "description" in value &&
    !("schema" in value && value.schema instanceof z.ZodType)
  );
}

async function importCatalogue(file: string): Promise<Catalogue> {
  const parsed = translationModule.safeParse(existsSync(file) ? await importProjectFile(file) : { default: {} });
  if (parsed.success) return parsed.data.default;
  throw new OperatorError(
    `${file} isn't a translation: ${z.prettifyError(parsed.error)}`,
    "Correct it, then try again.",
  );
}

function writeIndex(directory: string, locales: readonly string[]): void {
  const toIdentifier = (locale: string): string => locale.replace("-", "");
  const entries = locales.map((locale) => (locale.includes("-") ? `"${locale}": ${toIdentifier(locale)}` : locale));
  const lines = [
    "// Written by `edgewise translate`. Don't edit this file.",
    ...locales.map((locale) => `import ${toIdentifier(locale)} from "./${locale}.ts";`),
    "",
    `export const translations = { ${entries.join(", ")} };`,
  ];
  writeFileSync(join(directory, "index.ts"), `${lines.join("\n")}\n`);
}

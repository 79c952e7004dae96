import { appendFileSync, writeFileSync } from "node:fs";
import { Locale } from "discord-api-types/v10";
import { features } from "../../src/features/index.ts";
import * as known from "../../src/languages/list.ts";
import { getErrorMessage } from "../operator-error.ts";
import { findProblems } from "./check.ts";
import { type English, extract } from "./extract.ts";
import { renderLanguageFile } from "./write.ts";

// `npm run translate` brings every language's file in line with the source. With a locale, it starts a new one.

const getLanguagePath = (name: string): URL => new URL(`../../src/languages/${name}.ts`, import.meta.url);

function update(english: English): void {
  for (const [id, language] of Object.entries(known)) {
    writeFileSync(getLanguagePath(id), renderLanguageFile(language, english));
    const problems = findProblems(language, english);
    const open = problems.filter((problem) => !problem.startsWith("Unused"));
    console.log(`src/languages/${id}.ts: ${open.length} to fill in or mend, ${problems.length - open.length} dropped`);
    for (const problem of problems) console.log(`  ${problem}`);
    if (open.length > 0) process.exitCode = 1;
  }
}

function start(english: English, locale: string): void {
  const taken = Object.values(known).flatMap(({ locales }): readonly string[] => locales);
  const free: string[] = Object.values(Locale).filter((one) => !one.startsWith("en-") && !taken.includes(one));
  if (!free.includes(locale)) throw new Error(`Name one of Discord's locales that has no file yet: ${free.join(", ")}`);
  const id = locale.replace("-", "");
  const name = new Intl.DisplayNames(locale, { type: "language" }).of(locale) ?? locale;
  const empty = { commands: {}, options: {}, texts: {} };
  writeFileSync(
    getLanguagePath(id),
    renderLanguageFile({ name, locales: [locale], typed: {}, catalogue: () => empty }, english),
  );
  appendFileSync(getLanguagePath("list"), `export { default as ${id} } from "./${id}.ts";\n`);
  console.log(`Wrote src/languages/${id}.ts. Fill in each "", then run \`npm run translate\`.`);
}

try {
  const [, , locale] = process.argv;
  if (locale) start(extract(features), locale);
  else update(extract(features));
} catch (error) {
  console.error(getErrorMessage(error));
  process.exitCode = 1;
}

import { describe, expect, test } from "vitest";
import { createTranslator } from "../../src/framework/text/translate.ts";
import de from "../../src/languages/de.ts";
import { findProblems } from "./check.ts";
import { mergeSources } from "./source.ts";
import { extractFromFile } from "./syntax.ts";
import { renderLanguageFile } from "./write.ts";

const found = (code) => extractFromFile("features/demo/views.ts", code);

describe("the extractor", () => {
  test("finds each way to give a text, and nothing in comments or other calls", () => {
    const { sources, refusals } = found(`
      // t("Comment")
      ctx.t("One"); t<string>(\`Two\`); withServerLocale(ctx).t(on ? "Three" : "Four"); split("No");
      t.plural(n, "{count} case", "{count} cases");
      throw new UserError("Five {x}", { x: t.declared(feature.title) });
      field.text("Label").refine(isFine, "Six").refine(isFine, { path: ["a"], error: "Seven" }).max(5);
      const view = { label: t("Eight") };`);
    expect(refusals).toEqual([]);
    expect(sources.map(({ text }) => text).join()).toBe("One,Two,Three,Four,{count} cases,Five {x},Seven,Six,Eight");
    expect(sources.at(-1)).toEqual({ text: "Eight", limit: 80, part: "demo" });
  });

  test("accepts a computed layout only under the marker", () => {
    expect(found("form({\n// @declared-texts\nlayout: () => ({ title, fields }) })").refusals).toEqual([]);
  });

  test.each([
    't("Hello " + name)',
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is code to be read
    "t(`Hello ${name}`)",
    "ctx.t(labels[kind])",
    "t(item.label)",
    "t(feature.title)",
    "new UserError(reason)",
    't.plural(n, one, "others")',
    "words.map(t)",
    "form({ layout: () => ({ title, fields }) })",
  ])("refuses %s", (code) => {
    expect(found(`\n${code}`).refusals).toEqual([
      expect.stringContaining("src/features/demo/views.ts:2: Cannot extract"),
    ]);
  });
});

const hint = "**Run** `/stock buy amount` or `today`, {name}. Not `KEY`.";
const english = {
  names: [
    { name: "help", options: [] },
    { name: "stock", options: [] },
    { name: "stock buy", options: ["amount", "symbol"] },
    { name: "user:History", options: [] },
  ],
  sources: mergeSources([
    { text: hint, part: "demo" },
    { text: "See /help", limit: 15, part: "demo" },
    { text: "{count} cases", one: "{count} case", part: "demo" },
    { text: "{a}: {b}", part: "demo" },
  ]),
};
const good = {
  commands: { help: "hilfe", stock: "aktie", "stock buy": "kaufen", "user:History": "Der Verlauf" },
  options: { amount: "menge", symbol: "kürzel" },
  texts: {
    [hint]: "{name}, **nimm** `/aktie kaufen menge` oder `heute`. Nicht `KEY`.",
    "See /help": "Siehe /hilfe",
    "{count} cases": { one: "ein Fall", other: "{count} Fälle" },
  },
};
const changed = (table, entries) => ({
  ...de,
  catalogue: () => ({ ...good, [table]: { ...good[table], ...entries } }),
});
const hintWith = (from, to) => ({ [hint]: good.texts[hint].replace(from, to) });

describe("the check", () => {
  test("passes a sound catalogue", () => expect(findProblems(changed("texts", {}), english)).toEqual([]));

  test.each([
    ["Missing text", "texts", { "See /help": "" }],
    ["Missing command", "commands", { "user:History": undefined }],
    ["Missing option", "options", { symbol: "" }],
    ["Unused text", "texts", { Gone: "Weg" }],
    ["Unused command", "commands", { gone: "weg" }],
    ["Unused option", "options", { gone: "weg" }],
    ["Placeholders differ", "texts", hintWith("{name}", "{Name}")],
    ["Placeholders differ", "texts", { "{count} cases": { one: "ein Fall", other: "Fälle" } }],
    ["Needs the plural forms", "texts", { "{count} cases": { other: "{count} Fälle" } }],
    ["Needs the plural forms", "texts", { "{count} cases": { one: "a", few: "b", other: "{count}" } }],
    ["Needs the plural forms", "texts", { "{count} cases": "{count} Fälle" }],
    ["Not a plural", "texts", { "See /help": { other: "Siehe /hilfe" } }],
    ["Markdown", "texts", hintWith("**nimm**", "**nimm")],
    ["Code spans differ", "texts", hintWith("KEY", "SCHLÜSSEL")],
    ["Code spans differ", "texts", hintWith("menge", "amount")],
    ["Code spans differ", "texts", hintWith("heute", "morgen")],
    ["Must name /hilfe", "texts", { "See /help": "Siehe /help" }],
    ["Longer than 15", "texts", { "See /help": "Siehe doch /hilfe" }],
    ["Discord refuses the name", "options", { symbol: "Kürzel" }],
    ["Discord refuses the name", "options", { symbol: "das kürzel" }],
    ["Discord refuses the name", "commands", { "user:History": "x".repeat(33) }],
    ["is taken", "options", { symbol: "amount" }],
    ["is taken", "options", { symbol: "menge" }],
  ])("fails with %s (%#)", (problem, table, entries) => {
    const problems = findProblems(changed(table, entries), english);
    expect(problems).not.toEqual([]);
    for (const one of problems) expect(one).toContain(problem);
  });
});

test("a language with four plural forms needs only its file", () => {
  const polish = { ...changed("texts", { "{count} cases": undefined }), locales: ["pl"] };
  expect(renderLanguageFile(polish, english)).toContain('"{count} cases": { one: "", few: "", many: "", other: "" },');
  const forms = { one: "{count} sprawa", few: "{count} sprawy", many: "{count} spraw", other: "{count} sprawy" };
  const t = createTranslator("pl", { ...good, texts: { "{count} cases": forms } });
  const counted = [1, 22, 5].map((count) => t.plural(count, "{count} case", "{count} cases"));
  expect(counted).toEqual(["1 sprawa", "22 sprawy", "5 spraw"]);
});

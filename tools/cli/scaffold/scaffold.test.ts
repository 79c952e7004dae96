import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { parseSync } from "rolldown/utils";
import { expect, test } from "vitest";
import { addFeatureToConfig } from "./edit-config.ts";
import { parseFeatureName, pickIdentifier } from "./names.ts";
import { renderFeature, TEMPLATE_IDENTIFIERS } from "./templates.ts";
import { writeAllOrNothing } from "./write-files.ts";

test.for([
  ["Suggestion Box", "suggestion-box", "suggestionBox"],
  ["suggestionBox", "suggestion-box", "suggestionBox"],
  [" SUGGESTION__BOX! ", "suggestion-box", "suggestionBox"],
  ["./features/polls/", "polls", "polls"],
  ["RSSReader", "rss-reader", "rssReader"],
  ["FAQs", "faqs", "faqs"],
  ["Café's Größe", "cafes-grosse", "cafesGrosse"],
  ["8ball", "8ball", "feature8ball"],
  ["delete", "delete", "deleteFeature"],
  ["await", "await", "awaitFeature"],
  ["eval", "eval", "evalFeature"],
  ["greet", "greet", "greetFeature"],
])("%s is a valid name", ([input, id, identifier]) => {
  expect(parseFeatureName(input).id).toBe(id);
  expect(pickIdentifier(id, new Set(TEMPLATE_IDENTIFIERS))).toBe(identifier);
});

test.for([
  ["", "can't be used"],
  ["---", "can't be used"],
  ["опрос 2", "can't be used"],
  ["../polls", "is a path"],
  ["x".repeat(33), "longer than 32"],
])("%s is refused", ([input, problem]) => {
  expect(() => parseFeatureName(input)).toThrow(problem);
});

test("any accepted name gives a valid command name and valid code", async () => {
  await fc.assert(
    fc.property(fc.stringMatching(/^[a-zA-Z0-9][\w "'`$.é-]{0,14}$/), (input) => {
      const name = parseFeatureName(input);
      expect(name.id).toMatch(/^[a-z\d]+(-[a-z\d]+)*$/);
      const code = renderFeature(name, pickIdentifier(name.id, new Set(TEMPLATE_IDENTIFIERS)));
      expect(parseSync("index.ts", code, { showSemanticErrors: true }).errors).toEqual([]);
    }),
  );
});

const imports = 'import { defineBot } from "edgewise";\n';
const exported = (options) => `export default defineBot(${options});`;

test.for([
  ["{ features: [] }", "{ features: [polls] }"],
  ["{ features: [a, b,] }", "{ features: [a, b, polls,] }"],
  ["{ 'features': [a] as const }", "{ 'features': [a, polls] as const }"],
  ["{ features }", "{ features: [...features, polls] }"],
  ["{ features: all.filter(isWanted) }", "{ features: [...all.filter(isWanted), polls] }"],
  ["{ features: [\n\ta, // Größe 🎲\n] }", "{ features: [\n\ta, // Größe 🎲\n\tpolls,\n] }"],
  ["{ features: [\n  a // last\n  // b\n] }", "{ features: [\n  a, // last\n  polls\n  // b\n] }"],
  ["{ features: [\n  a\n] }", "{ features: [\n  a,\n  polls\n] }"],
  ["{ features: [\n  a /* x */,\n] }", "{ features: [\n  a, polls /* x */,\n] }"],
])("a feature is added to %j", ([before, after]) => {
  const prefix = "// 🎲 features: [x]\n";
  expect(addFeatureToConfig(prefix + imports + exported(before), "polls", "./polls.ts")).toBe(
    `${prefix}${imports}import { polls } from "./polls.ts";\n${exported(after)}`,
  );
});

test("the edit follows variables, and keeps the file's style", () => {
  const lines = (...text) => text.join("\r\n");
  const start = "import * as e from 'edgewise' // all of it";
  const end = lines("const bot = e.defineBot(options)", "export default bot");
  expect(addFeatureToConfig(lines(start, "const options = { features: [a] }", end), "polls", "./polls.ts")).toBe(
    lines(start, "import { polls } from './polls.ts'", "const options = { features: [a, polls] }", end),
  );
});

test.for([
  'export { default } from "./bot.ts";',
  imports + exported("getOptions()"),
  imports + exported("{ features: ["),
])("%j is left alone", (source) => expect(addFeatureToConfig(source, "polls", "./polls.ts")).toBeUndefined());

test("a failure restores changed files, and removes new files and folders", async () => {
  const folder = mkdtempSync(join(tmpdir(), "scaffold-"));
  const [config, feature] = [join(folder, "config.ts"), join(folder, "features/polls/index.ts")];
  writeFileSync(config, "original");
  const files = new Map([feature, config, join(folder, "tsconfig.json")].map((path) => [path, "new"]));
  const verify = async () => {
    throw new Error(`Written: ${existsSync(feature)}`);
  };
  await expect(writeAllOrNothing(files, verify)).rejects.toThrow("Written: true");
  expect(readdirSync(folder)).toEqual(["config.ts"]);
  expect(readFileSync(config, "utf8")).toBe("original");
});

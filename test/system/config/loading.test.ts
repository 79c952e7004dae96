import { expect, test } from "vitest";
import { BotFolder, formatConfig, formatFeature } from "../../support/own-bot.ts";

const CONFIG = "edgewise.config.ts";
const importA = 'import { a } from "./a";';
const importB = 'import { b } from "./b.ts";';
const vote = 'const vote = edgewise.button({ name: "a.vote", run: () => "Voted" });';
const slot = (name) => `edgewise.localMap("${name}");`;
const withA = (manifest, code) => ({
  [CONFIG]: formatConfig("a", importA),
  "a.ts": formatFeature("a", manifest, code),
});

test.for([
  ["a syntax error", withA("", "const x = ;"), [/doesn't compile.*a\.ts:2:10/s]],
  [
    "an error while loading",
    withA("", "enum E { A }; null.crash;"),
    [/failed to load.*Fix: Correct the code at a\.ts:2/s],
  ],
  ["no default export", { [CONFIG]: "export const bot = 1;" }, [/has no default export/]],
  ["a default export that isn't a bot", { [CONFIG]: "export default { features: [] };" }, [/isn't a bot.*defineBot/s]],
  [
    "a second copy of Edgewise",
    {
      [CONFIG]: formatConfig("a", 'import { a } from "plugin";'),
      "node_modules/plugin/index.js": formatFeature("a"),
      "node_modules/plugin/node_modules/edgewise/package.json": '{ "name": "edgewise" }',
    },
    [/two copies of Edgewise.*node_modules\/plugin\/index\.js.*peerDependencies/s],
  ],
  [
    "declarations that are left out of the manifest",
    withA(
      "",
      `${vote}
      edgewise.workQueue({ name: "a.queue", work() {} });
      edgewise.pager({ name: "a.pages", load() {} });
      edgewise.select.role({ name: "a.role", run() {} });
      edgewise.form({ name: "a.form", layout() {}, run() {} });
      edgewise.settingsSection({ id: "a.look", title: "Look", description: "Look", schema: z.object({ on: edgewise.field.text("On").optional() }) });`,
    ),
    [
      /The component "a.vote" is declared at a\.ts:2, but no feature lists it.*a\.pages.*a\.role.*a\.form.*Fix:/s,
      /Add "a.queue" to `jobs` in the manifest of the "a" feature/,
      /Add "a.look" to `settings`/,
    ],
  ],
  [
    "a storage name that two features use",
    {
      ...withA("", slot("seen")),
      [CONFIG]: formatConfig("a, b", importA, importB),
      "b.ts": formatFeature("b", "", slot("seen")),
    },
    [/"seen" is declared twice, by the "a" feature \(a\.ts:2\) and by the "b" feature \(b\.ts:2\)/],
  ],
  ["a storage name of the framework", withA("", slot("counters")), [/by Edgewise itself .* and by the "a" feature/]],
  [
    "a local table that is created twice",
    withA(
      "",
      `import { localTable } from "edgewise/storage";
      localTable("CREATE TABLE IF NOT EXISTS notes (id TEXT)");
      localTable("create table if not exists Notes (text TEXT)");`,
    ),
    [/The local table "notes" is declared twice/],
  ],
  [
    "a route that could never be reached",
    withA('routes: new Hono().get("/health", (c) => c.text("Fine"))', 'import { Hono } from "hono";'),
    [/The route "GET \/health" is declared twice, by Edgewise itself and by the "a" feature\.\n {2}Fix: Rename/],
  ],
  [
    "a table name that is taken",
    withA('schema: { mine: pgTable("guild_settings", {}) }', 'import { pgTable } from "drizzle-orm/pg-core";'),
    [/The table "guild_settings" is declared twice/],
  ],
] as const)("%s is reported with a fix", async ([, files, patterns]) => {
  const { code, output } = await new BotFolder(files).edgewise("build");
  for (const pattern of patterns) expect(output).toMatch(pattern);
  expect(output).toContain("Fix: ");
  expect(output).not.toMatch(/^\s+at /m);
  expect(code).toBe(1);
});

test("features load from packages in any form, and those left out of the list raise no alarm", async () => {
  const folder = new BotFolder({
    [CONFIG]: formatConfig(
      "help, typed, plain, common, ...(process.env.NEVER ? [a] : [])",
      'import { help } from "edgewise/features";',
      'import { typed } from "typed"; import { plain } from "plain"; import { common } from "common";',
      importA,
    ),
    "a.ts": formatFeature("a", "components: [vote]", vote + slot("seen")),
    "node_modules/typed/package.json": '{ "exports": "./index.ts" }',
    "node_modules/typed/index.ts": formatFeature(
      "typed",
      "text, data, connect",
      'import text from "./a.txt"; import data from "./a.json" with { type: "json" }; import { connect } from "cloudflare:sockets";' +
        // The features that are left out, "a" and the built-in "levels", have these names too.
        `${slot("seen")} edgewise.counter("levels.points");`,
    ),
    "node_modules/typed/a.txt": "Hello",
    "node_modules/typed/a.json": "{}",
    "node_modules/plain/package.json": '{ "type": "module", "exports": "./index.js" }',
    "node_modules/plain/index.js": formatFeature(
      "plain",
      "",
      `${vote.replace("a.vote", "extra.vote")} export const createExtra = () => ({ id: "extra", components: [vote] });`,
    ),
    "node_modules/common/index.js": 'require("edgewise"); exports.common = { id: "common", ...require("./a.json") };',
    "node_modules/common/a.json": '{ "title": "Common", "description": "Common" }',
  });
  expect(await folder.edgewise("build")).toEqual({ code: 0, output: "✓ Using 4 features from edgewise.config.ts\n" });
});

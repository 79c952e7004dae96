import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as discord from "discord-api-types/v10";
import { afterAll, expect, test } from "vitest";
import { packagePath } from "../package.ts";
import { buildWorker } from "./index.ts";

const scratch = mkdtempSync(join(tmpdir(), "edgewise-build-"));
mkdirSync(join(scratch, "node_modules"));
symlinkSync(packagePath(), join(scratch, "node_modules/edgewise"));
symlinkSync(packagePath("node_modules/discord-api-types"), join(scratch, "node_modules/discord-api-types"));
afterAll(() => rmSync(scratch, { recursive: true }));

function write(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

async function build(options) {
  const directory = mkdtempSync(join(scratch, "out-"));
  await buildWorker({ ...options, directory });
  const files = readdirSync(directory);
  const read = (file) => readFileSync(join(directory, file), "utf8");
  const listSources = (modules) =>
    modules
      .filter((file) => files.includes(`${file}.map`))
      .flatMap((file) => JSON.parse(read(`${file}.map`)).sources.map((source) => resolve(directory, source)));

  const startup = new Set(["index.js"]);
  for (const file of startup) {
    for (const [, imported] of read(file).matchAll(/(?:from|import)"\.\/([^"]+)"/g)) startup.add(imported);
  }
  return {
    assets: files.filter((file) => !/\.js(\.map)?$/.test(file)),
    sources: listSources(files),
    startupSources: listSources([...startup]),
    startupBytes: [...startup].map(read).join("").length,
    load: () => import(pathToFileURL(join(directory, "index.js")).href),
  };
}

const listFeatures = (sources) => [
  ...new Set(
    sources.flatMap((path) => /\/src\/(?:features\/([^/]+)|(dashboard))\//.exec(path)?.findLast(Boolean) ?? []),
  ),
];

test("a bot with only its own features has none of ours, and starts without the heavy libraries", async () => {
  const worker = await build({ configFile: packagePath("tools/bench/fixtures/framework-only.config.ts") });
  expect(worker.sources).toContain(packagePath("src/host/objects/guild.ts"));
  expect(listFeatures(worker.sources)).toEqual([]);
  expect(worker.assets).toEqual([]);

  const packages = worker.startupSources.flatMap((path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
  expect(new Set(packages)).toEqual(new Set(["zod", "discord-interactions"]));
  expect(worker.startupSources.filter((path) => /host\/objects\/|link\/protocol|languages\/de\./.test(path))).toEqual(
    [],
  );
  // Every 10 kB of code adds about 2 ms to each cold start. See docs/developers/bundling.md before raising this.
  expect(worker.startupBytes).toBeLessThan(200_000);
});

test("choosing some built-in features brings only those, with their assets", async () => {
  const configFile = write(
    "edgewise.config.ts",
    `import { defineBot } from "edgewise";
    import { documents } from "edgewise/features";
    export default defineBot({ features: [documents] });`,
  );
  const worker = await build({ configFile });
  expect(listFeatures(worker.sources)).toEqual(["documents"]);
  expect(worker.assets).toEqual([expect.stringMatching(/pdfium\.wasm$/)]);
});

test("every export of discord-api-types keeps its value", async () => {
  const bundled = await (await build({ entry: write("all.ts", 'export * from "discord-api-types/v10";') })).load();
  const serialize = (value) =>
    JSON.parse(
      JSON.stringify(value, (_key, item) =>
        item instanceof Object && !(item instanceof Function)
          ? item
          : typeof item === "function"
            ? "function"
            : `${typeof item} ${item}`,
      ),
    );
  const { default: _default, ...expected } = discord;
  expect(serialize({ ...bundled })).toEqual(serialize(expected));
  expect(bundled.Routes.channel("1")).toBe("/channels/1");
});

test("a file can be imported as text, whatever it contains", async () => {
  write("script.js", "not code: ü");
  const entry = write("text.ts", 'import text from "./script.js" with { type: "text" };\nexport default text;');
  expect((await (await build({ entry })).load()).default).toBe("not code: ü");
});

test.each(["missing-package", "./missing.wasm"])("an import of %s fails the build", async (specifier) => {
  const entry = write("broken.ts", `export default () => import("${specifier}");`);
  await expect(build({ entry })).rejects.toThrow(specifier);
});

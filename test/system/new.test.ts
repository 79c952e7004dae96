import { globSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../tools/package.ts";
import { Folder } from "../support/cli.ts";

const failed = (text) => ({ code: 1, output: expect.stringContaining(text) });
const listFiles = (folder) => globSync(["*", "features/**"], { cwd: folder.path }).sort();

function createProject(config) {
  const folder = new Folder();
  folder.write("package.json", "{}");
  mkdirSync(join(folder.path, "node_modules"));
  symlinkSync(packagePath(), join(folder.path, "node_modules/edgewise"));
  if (config) folder.write("edgewise.config.ts", config);
  return folder;
}

test("new refuses a name that is taken, and leaves nothing behind", async () => {
  expect(await new Folder().edgewise("new", "polls")).toEqual(failed("no package.json"));
  const folder = createProject();
  expect(await folder.edgewise("new", "Ban")).toEqual(failed("already has a /ban command"));
  // This clash shows only when the edited config is loaded.
  expect(await folder.edgewise("new", "framework")).toEqual(failed("nothing was changed"));
  expect(listFiles(folder)).toEqual(["node_modules", "package.json"]);

  folder.write("features/polls/notes.md", "Mine");
  expect(await folder.edgewise("new", "polls")).toEqual(failed("features/polls already exists"));
});

test("new adds to a config that was edited by hand, and keeps the tsconfig", async () => {
  const folder = createProject(`import { defineBot } from "edgewise";
const help = [];
export default defineBot({ features: help });
`);
  folder.write("tsconfig.json", "{}");
  expect(await folder.edgewise("new", "help")).toEqual({ code: 0, output: expect.stringContaining("end in .ts") });
  expect(await folder.edgewise("new", "Movie", "Night")).toMatchObject({ code: 0 });
  expect(folder.read("edgewise.config.ts")).toBe(`import { defineBot } from "edgewise";
import { helpFeature } from "./features/help/index.ts";
import { movieNight } from "./features/movie-night/index.ts";
const help = [];
export default defineBot({ features: [...help, helpFeature, movieNight] });
`);
  expect(folder.read("tsconfig.json")).toBe("{}");
});

test("new undoes its edit if the bot doesn't end up with the feature", async () => {
  const config = `import { defineBot } from "edgewise";
const overrides = { features: [] };
export default defineBot({ features: [], ...overrides });
`;
  const folder = createProject(config);
  expect(await folder.edgewise("new", "polls")).toEqual(failed("--skip-config"));
  expect(listFiles(folder)).toEqual(["edgewise.config.ts", "node_modules", "package.json"]);
  expect(await folder.edgewise("new", "polls", "--skip-config")).toMatchObject({ code: 0 });
  expect(listFiles(folder)).toContain("features/polls/polls.test.ts");
  expect(folder.read("edgewise.config.ts")).toBe(config);
});

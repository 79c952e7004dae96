import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packagePath } from "../../../tools/package.ts";
import { expect } from "../../harness.ts";
import { readFiles } from "../../support/guide.ts";
import { example, Project, test, timeout, typescript } from "./project.ts";

// npm clones the repository, so this tests the last commit and not the working tree.
test("a git install runs a feature from an npm package", { timeout }, async ({ services }) => {
  const project = new Project(services.env);
  await project.npm("install", `git+${pathToFileURL(packagePath())}`, typescript, "--prefix", ".");

  // The author's folder is inside the project only so that it can share this install.
  const guide = readFiles("publishing-a-feature.md");
  await project.npx("edgewise", "new", "suggestions");
  cpSync(example, join(project.path, "author"), { recursive: true });
  project.write("author/tsconfig.json", project.read("tsconfig.json"));
  for (const file of ["package.json", "tsconfig.build.json"]) project.write(`author/${file}`, guide[file]);
  await project.npm("pack", "./author");
  const testFile = "features/suggestions/suggestions.test.ts";
  project.write(testFile, project.read(`author/${testFile}`));
  for (const path of ["author", "features/suggestions/index.ts"]) rmSync(join(project.path, path), { recursive: true });

  await project.npm("install", "./edgewise-suggestions-1.0.0.tgz");
  project.write("edgewise.config.ts", guide["edgewise.config.ts"]);
  await project.npx("tsc");
  expect(await project.npx("vitest", "run")).toContain("2 passed");
  await project.npx("edgewise", "init", ...services.flags.init);
  await project.npx("edgewise", "deploy", ...services.flags.deploy);
  await services.expectSuggestionsDeployed();
});

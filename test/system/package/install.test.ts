import { cpSync, existsSync, globSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../../package.json" with { type: "json" };
import { packagePath } from "../../../tools/package.ts";
import { expect } from "../../harness.ts";
import { signalGroup } from "../../support/cli.ts";
import { readFiles, readSteps } from "../../support/guide.ts";
import { fetchBannedNames, runAsAdmin } from "../../support/playground-api.ts";
import { findMissingReferences } from "../../support/shipped-files.ts";
import { example, Project, test, timeout, typescript } from "./project.ts";

const tarball = `edgewise-${manifest.version}.tgz`;
/** Installing Edgewise's dependencies takes longer than anything else, so the first test leaves them here for the second. */
const shelf = mkdtempSync(join(tmpdir(), "dependencies-"));

/** Each @ts-expect-error fails if a type has silently become `any`. */
const typesTest = `import { command, option } from "edgewise";
import * as deep from "edgewise/src/framework/index.ts";
import { moderate } from "edgewise/moderation";
import { expect, test } from "edgewise/testing";

// @ts-expect-error
command({ name: "a", description: "a", run: async (ctx) => (await moderate(ctx, { action: "ban" })).notes.join() });
// @ts-expect-error
deep.command({ name: "a", description: "a", options: { n: option.integer("n") }, run: (_, { n }) => n.trim() });
// @ts-expect-error
command({ name: "a", description: "a", run: (ctx) => ctx.db.missing });
// @ts-expect-error
export const read = (fixtures: import("edgewise/testing").Fixtures) => fixtures.guild.member.missing;

test("a deep import is the same module", () => expect(deep.command).toBe(command));`;

test("the tutorial works with the tarball", { timeout }, async ({ services }) => {
  const project = new Project(services.env);
  await project.npm("pack", packagePath());
  await project.npm("install", `./${tarball}`, typescript, "--prefix", ".");
  await expectSoundPackage(project);

  for (const step of readSteps("tutorial.md")) {
    if (step.file === "edgewise.config.ts") expect(project.read(step.file)).toBe(step.text);
    else if (step.file) project.write(step.file, step.text);
    else {
      const [, program, ...args] = step.command.split(" ");
      if (program === "tsc") project.write("features/types.test.ts", typesTest);
      await project.npx(program, ...args, ...(services.flags[args[0]] ?? []));
    }
  }
  const migration = "features/suggestions/migrations/0000_initial.ts";
  expect(project.read(migration)).toBe(readFileSync(join(example, migration), "utf8"));
  await services.expectSuggestionsDeployed();
  project.write("package.json", JSON.stringify({ ...JSON.parse(project.read("package.json")), type: "module" }));
  await project.npx("tsc", "--module", "nodenext", "--moduleResolution", "nodenext");
  await project.npx("vitest", "run", "types");

  const dev = await project.dev();
  expect(await (await fetch(`${dev.url}/main.js`)).text()).toContain("Acting as");
  await runAsAdmin(dev.url, "ban", "member");
  await expect.poll(() => fetchBannedNames(dev.url)).toEqual(["member"]);
  await expect.poll(dev.output).toMatch(/companion/i);
  dev.child.kill("SIGTERM");
  await expect.poll(() => signalGroup(dev.child, 0)).toBe(false);
  expect(dev.output()).not.toMatch(/error/i);

  project.write("edgewise.config.ts", readFiles("framework-only.md")["edgewise.config.ts"]);
  await project.npx("tsc");
  const wrangler = "npx --offline wrangler deploy --dry-run --outdir out --secrets-file .dev.vars".split(" ");
  const offline = { WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true" };
  expect(await project.run(wrangler, offline)).toContain("env.GUILD");
  const modules = globSync("out/**/*.js", { cwd: project.path }).map((file) => project.read(file));
  expect(modules.some((code) => code.includes("Check that the bot is online"))).toBe(true);
  expect(globSync("out/**/*.{wasm,ttf}", { cwd: project.path })).toEqual([]);

  rmSync(join(project.path, "node_modules/edgewise"), { recursive: true });
  moveDependencies(project.path, shelf);
});

// npm clones the repository, so this tests the last commit and not the working tree.
test("a git install runs a feature from an npm package", { timeout }, async ({ services }) => {
  const project = new Project(services.env);
  moveDependencies(shelf, project.path);
  await project.npm("install", `git+${pathToFileURL(packagePath())}`, typescript, "--prefix", ".");
  expect(JSON.parse(project.read("package-lock.json")).packages["node_modules/edgewise"].resolved).toMatch(/^git\+/);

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

function moveDependencies(from, to) {
  if (existsSync(join(from, "node_modules"))) renameSync(join(from, "node_modules"), join(to, "node_modules"));
}

async function expectSoundPackage(project) {
  const lint = (program, ...args) =>
    project.run([process.execPath, packagePath("node_modules/.bin", program), ...args]);
  await lint("publint", "--strict", tarball);
  await lint("attw", "--profile", "esm-only", "--no-definitely-typed", tarball);
  expect(findMissingReferences(join(project.path, "node_modules/edgewise"))).toEqual([]);

  // Miniflare has its own major version of zod, which the Worker never loads.
  const installed = Object.keys(JSON.parse(project.read("package-lock.json")).packages);
  for (const name of Object.keys(manifest.peerDependencies)) {
    const copies = installed.filter((path) => path.endsWith(`node_modules/${name}`) && !path.includes("/miniflare/"));
    expect(copies).toEqual([`node_modules/${name}`]);
  }
}

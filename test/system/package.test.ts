import { cpSync, globSync, readFileSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../package.json" with { type: "json" };
import { withDatabase } from "../../tools/database/connection.ts";
import { packagePath } from "../../tools/package.ts";
import { expect, test } from "../harness.ts";
import { Folder, machineNode, signalGroup } from "../support/cli.ts";
import { startCloudflare } from "../support/cloudflare.ts";
import { readFiles, readSteps } from "../support/guide.ts";
import { fetchBannedNames, runAsAdmin } from "../support/playground-api.ts";
import { findMissingReferences } from "../support/shipped-files.ts";

const timeout = 600_000;
const example = packagePath("examples/suggestions");
const tarball = `edgewise-${manifest.version}.tgz`;
const typescript = `typescript@${manifest.devDependencies.typescript}`;

/** Someone else's folder, on the machine's own Node and with none of this checkout's programs on the PATH. */
class Project extends Folder {
  command = ["npx", "--offline", "edgewise"];

  constructor(env) {
    const inherited = (process.env.PATH ?? "").split(delimiter).filter((path) => !path.includes("node_modules"));
    super({ PATH: [dirname(machineNode), ...inherited].join(delimiter), ...env });
  }

  /** Runs a program that must succeed, and returns its output. */
  async run(args, env) {
    const { code, output } = await this.spawn(args, env).finished;
    expect(code, `${args.join(" ")}\n${output}`).toBe(0);
    return output;
  }

  npx(...args) {
    return this.run(["npx", "--offline", ...args]);
  }

  /** npm needs this machine's settings to reach its registry. */
  npm(...args) {
    return this.run(["npm", ...args, "--prefer-offline", "--no-audit", "--no-fund"], {
      ...process.env,
      PATH: this.env.PATH,
    });
  }
}

/** The real wrangler uploads to a mock of Cloudflare's API, and the sandbox's Worker plays the deployed one. */
const testWithServices = test.extend({
  services: async ({ startSandbox, databaseUrl }, use) => {
    const { discord, guild, url } = await startSandbox({ commands: [] });
    await using cloudflare = await startCloudflare();
    await use({
      env: { ...cloudflare.env, DISCORD_API_BASE: discord.apiBase },
      flags: { init: ["--token", discord.token, "--database-url", databaseUrl], deploy: ["--url", url] },
      async expectSuggestionsDeployed() {
        expect(cloudflare.scripts.get("edgewise").code).toContain("suggestions.announce");
        expect(guild.member.commands().map(({ name }) => name)).toEqual(expect.arrayContaining(["suggest", "help"]));
        const votes = await withDatabase(databaseUrl, (client) => client.query("select * from suggestion_votes"));
        expect(votes.fields.map(({ name }) => name)).toContain("in_favor");
      },
    });
  },
});

testWithServices("the tutorial works with the tarball", { timeout }, async ({ services }) => {
  const project = new Project(services.env);
  await project.npm("pack", packagePath());
  await project.npm("install", `./${tarball}`, typescript, "--prefix", ".");
  await expectSoundPackage(project);

  for (const step of readSteps("tutorial.md")) {
    if (step.file === "edgewise.config.ts") expect(project.read(step.file)).toBe(step.text);
    else if (step.file) project.write(step.file, step.text);
    else {
      const [, program, ...args] = step.command.split(" ");
      await project.npx(program, ...args, ...(services.flags[args[0]] ?? []));
    }
  }
  const migration = "features/suggestions/migrations/0000_initial.ts";
  expect(project.read(migration)).toBe(readFileSync(join(example, migration), "utf8"));
  await services.expectSuggestionsDeployed();
  await expectTypesToResolve(project);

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
  expect(project.read("out/index.js")).toContain("Check that the bot is online");
  expect(globSync("out/*.{wasm,ttf}", { cwd: project.path })).toEqual([]);
});

// npm clones the repository, so this tests the last commit and not the working tree.
testWithServices("a git install runs a feature from an npm package", { timeout }, async ({ services }) => {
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

/** Each @ts-expect-error fails if a type has silently become `any`. */
async function expectTypesToResolve(project) {
  project.write(
    "features/types.test.ts",
    `import { command, option } from "edgewise";
    import * as deep from "edgewise/src/framework/index.ts";
    import { expect, test } from "edgewise/testing";

    // @ts-expect-error
    deep.command({ name: "a", description: "a", options: { n: option.integer("n") }, run: (_, { n }) => n.trim() });
    // @ts-expect-error
    command({ name: "a", description: "a", run: (ctx) => ctx.db.missing });
    // @ts-expect-error
    export const read = (fixtures: import("edgewise/testing").Fixtures) => fixtures.guild.member.missing;

    test("a deep import is the same module", () => expect(deep.command).toBe(command));`,
  );
  await project.npx("tsc");
  project.write("package.json", JSON.stringify({ ...JSON.parse(project.read("package.json")), type: "module" }));
  await project.npx("tsc", "--module", "nodenext", "--moduleResolution", "nodenext");
  await project.npx("vitest", "run", "types");
}

import { spawnSync } from "node:child_process";
import { cpSync, globSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../tools/package.ts";

// Each is a folder and what a file in it imports.
const allowed = [
  ["src/framework", "../platform/log.ts"],
  ["src/host", "../framework/context.ts"],
  ["src/host", "../platform/log.ts"],
  ["src/features/a", "edgewise"],
  ["src/features/a", "../b/index.ts"],
  ["src/features/a", "./inner/store.ts"],
  ["src/features/a/inner", "edgewise/members"],
  ["src/features/a/inner", "../../b/index.ts"],
  ["src/features/a/inner", "../other/store.ts"],
  ["src/dashboard", "../features/a/index.ts"],
  ["worker-voice/src", "../../src/platform/link/protocol.ts"],
];
const refused = [
  ["src/framework", "../features/a/index.ts"],
  ["src/host", "../features/index.ts"],
  ["src/host/http", "../../dashboard/index.ts"],
  ["src/framework", "../host/env.ts"],
  ["src/platform", "../framework/context.ts"],
  ["src/platform", "../host/env.ts"],
  ["src/features/a", "../../platform/log.ts"],
  ["src/dashboard", "../platform/log.ts"],
  ["src/features/a", "../b/store.ts"],
  ["src/features/a", "../b/inner/index.ts"],
  ["src/features/a", "../../features/b/store.ts"],
  ["src/features/a", "../../framework/index.ts"],
  ["src/features/a", "../../framework/context.ts"],
  ["src/features/a", "../../host/env.ts"],
  ["src/features/a", "../../index.ts"],
  ["src/features/a/inner", "../../b/store.ts"],
  ["src/features/a/inner", "../../../host/env.ts"],
  ["src/dashboard", "../features/a/store.ts"],
  ["src/dashboard", "../host/env.ts"],
  ...[
    "src",
    "src/languages",
    "src/platform",
    "src/framework",
    "src/host",
    "src/dashboard",
    "src/features",
    "src/features/a/inner",
  ].flatMap((folder) =>
    ["tools", "worker-voice"].map((other) => [folder, `${folder.replace(/[^/]+/g, "..")}/${other}/x.ts`]),
  ),
  ["worker-voice/src", "../../src/platform/log.ts"],
  ["worker-voice/src", "../../tools/package.ts"],
];

const roleCalls = [
  "ctx.discord.guilds.addRoleToMember(guildId, userId, roleId)",
  "guilds.removeRoleFromMember(guildId, userId, roleId, { reason })",
  "ctx.discord.guilds.editMember(guildId, userId, { roles: [] })",
  "ctx.discord.guilds.editMember(guildId, userId, { nick, roles }, { reason })",
];

// Each is a folder and the code of a file in it.
const allowedCalls = [
  ...roleCalls.map((code) => ["src/framework", code]),
  ["src/features/a", "changeRoles(ctx, userId, { add: roles }, { reason })"],
  ["src/features/a", "ctx.discord.guilds.editMember(guildId, userId, { channel_id: null }, { reason })"],
  ["src/features/a", "ctx.discord.guilds.editMember(guildId, userId, { nick: roles.name })"],
];
const refusedCalls = ["src/features/a", "src/features/a/inner", "src/dashboard"].flatMap((folder) =>
  roleCalls.map((code) => [folder, code]),
);

/** Lints each `[path, code]` with the project's rules, and returns those that get no diagnostic with this text. */
function findAccepted(probes, diagnostic) {
  const cwd = mkdtempSync(join(tmpdir(), "edgewise-lint-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const { overrides } = JSON.parse(readFileSync(packagePath("biome.json"), "utf8"));
  writeFileSync(join(cwd, "biome.json"), JSON.stringify({ overrides }));
  cpSync(packagePath("tools/lint"), join(cwd, "tools/lint"), { recursive: true });
  for (const [path, code] of probes) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), `${code};\n`);
  }

  const biome = [
    packagePath("node_modules/@biomejs/biome/bin/biome"),
    "lint",
    "--reporter=github",
    "--max-diagnostics=none",
  ];
  const { stdout } = spawnSync(process.execPath, biome, { cwd, encoding: "utf8" });
  const refusals = stdout.split("\n").filter((line) => line.includes(diagnostic));
  return probes.filter(([path]) => !refusals.some((line) => line.includes(path)));
}

const inOwnFile = ([folder, code], index) => [`${folder}/probe-${index}.ts`, code];

test("the linter refuses the imports that point the wrong way, and no others", () => {
  const imports = [...[...allowed, ...refused].map(inOwnFile), ["src/platform/link/protocol.ts", "../log.ts"]];
  const probes = imports.map(([path, source]) => [path, `export { x } from "${source}"`]);
  expect(findAccepted(probes, "noRestrictedImports")).toEqual(probes.slice(0, allowed.length));
});

test("the linter refuses raw role changes in features and the dashboard, and nothing else", () => {
  const probes = [...allowedCalls, ...refusedCalls].map(inOwnFile);
  expect(findAccepted(probes, "Use changeRoles")).toEqual(probes.slice(0, allowedCalls.length));
});

test("nothing in the repository imports a deprecated name", async () => {
  const read = (path) => readFileSync(packagePath(path), "utf8");
  const listNames = (source, statement) =>
    [...source.replace(/\/\*\*.*?\*\//gs, "").matchAll(statement)].flatMap(([, list]) => list.split(","));
  const deprecated = new Set([
    ...Object.keys(await import("../src/framework/deprecated.ts")),
    ...globSync("src/framework/**/deprecated.ts", { cwd: packagePath("") })
      .flatMap((path) => listNames(read(path), /^export (?:type )?\{([^}]*)\}/gm))
      .map((specifier) => specifier.trim().split(" ").at(-1)),
  ]);
  expect([...deprecated]).toEqual(expect.arrayContaining(["unless", "giveRole", "Standing", "MemberState"]));

  const sources = globSync("{src,test,tools}/**/*.ts", { cwd: packagePath("") });
  const uses = sources.flatMap((path) =>
    listNames(read(path), /\{([^{}]*)\} from "[./]*(?:src\/)?framework\/index\.ts"/g)
      .map((specifier) => specifier.trim().replace(/^type | as .*/g, ""))
      .filter((name) => name && deprecated.has(name))
      .map((name) => `${path}: ${name}`),
  );
  expect(uses).toEqual([]);
});

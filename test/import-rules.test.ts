import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../tools/package.ts";

// Each is a folder and what a file in it imports.
const allowed = [
  ["src/framework", "../platform/log.ts"],
  ["src/host", "../framework/context.ts"],
  ["src/host", "../platform/log.ts"],
  ["src/features/a", "../../framework/index.ts"],
  ["src/features/a", "../b/index.ts"],
  ["src/features/a", "./inner/store.ts"],
  ["src/features/a/inner", "../../../framework/index.ts"],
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

test("the linter refuses the imports that point the wrong way, and no others", () => {
  const cwd = mkdtempSync(join(tmpdir(), "edgewise-imports-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const { overrides } = JSON.parse(readFileSync(packagePath("biome.json"), "utf8"));
  writeFileSync(join(cwd, "biome.json"), JSON.stringify({ overrides }));
  const probes = [...allowed, ...refused].map(([folder, source], index) => [`${folder}/probe-${index}.ts`, source]);
  probes.push(["src/platform/link/protocol.ts", "../log.ts"]);
  for (const [path, source] of probes) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), `export { x } from "${source}";\n`);
  }

  const biome = [
    packagePath("node_modules/@biomejs/biome/bin/biome"),
    "lint",
    "--reporter=github",
    "--max-diagnostics=none",
  ];
  const { stdout } = spawnSync(process.execPath, biome, { cwd, encoding: "utf8" });
  const refusals = stdout.split("\n").filter((line) => line.includes("noRestrictedImports"));
  const passed = probes.filter(([path]) => !refusals.some((line) => line.includes(path)));
  expect(passed).toEqual(probes.slice(0, allowed.length));
});

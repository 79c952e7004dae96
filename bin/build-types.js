// Generates the package's type declarations in dist/. npm runs this before it packs the package or installs it from
// git, on whichever Node the machine has.
import { spawnSync } from "node:child_process";
import { realpathSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const { npm_command: command, npm_config_local_prefix: project } = process.env;

// npm also runs this when a checkout installs its own dependencies, but a checkout reads its types from the source.
const isOwnInstall = project !== undefined && realpathSync(project) === root && !["pack", "publish"].includes(command);

rmSync(join(root, "dist"), { recursive: true, force: true });
if (!isOwnInstall && !process.argv.includes("--clean")) {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  const args = [tsc, "--project", "tsconfig.package.json"];
  process.exitCode = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" }).status ?? 1;
}

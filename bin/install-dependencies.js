// Runs before `npm start` and `npm test`, on whichever Node the machine has and with nothing installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);

function packagesIn(lockfile) {
  const url = new URL(lockfile, root);
  return existsSync(url) ? JSON.parse(readFileSync(url, "utf8")).packages : {};
}

// npm writes this second lockfile last, so an interrupted install counts as missing.
const installed = packagesIn("node_modules/.package-lock.json");
const stale = Object.entries(packagesIn("package-lock.json")).some(
  ([path, { version, optional }]) => path !== "" && !optional && installed[path]?.version !== version,
);
// `npm ci` would empty a linked node_modules for every checkout that shares it.
const linked = lstatSync(new URL("node_modules", root), { throwIfNoEntry: false })?.isSymbolicLink();

if (stale && !linked) {
  console.log("Installing dependencies...");
  const { npm_node_execpath: node, npm_execpath: npm } = process.env;
  const args = [npm, "ci", "--include=dev", "--no-legacy-peer-deps", "--no-audit", "--no-fund", "--loglevel=error"];
  process.exitCode = spawnSync(node, args, { cwd: fileURLToPath(root), stdio: "inherit" }).status ?? 1;
}

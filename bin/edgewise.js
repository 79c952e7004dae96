#!/usr/bin/env node
// Plain JavaScript that Node 20 can start. The CLI itself needs Node 24, which is one of the package's dependencies.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { bundledNode } from "./bundled-node.js";

// npm's shell may exit without forwarding the signal, so we treat losing the parent process as a closed terminal.
if (process.env.npm_execpath || process.env.EDGEWISE_RELAUNCHED) {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.kill(process.pid, "SIGHUP"), 500).unref();
}

if (Number.parseInt(process.versions.node, 10) >= 24) {
  (await import("node:module")).enableCompileCache();
  // Node runs TypeScript itself, except under node_modules.
  if (import.meta.url.includes("/node_modules/")) (await import("tsx/esm/api")).register({ tsconfig: false });
  await import("../tools/cli/main.ts");
} else {
  const child = spawn(bundledNode(), [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: "inherit",
    env: { ...process.env, EDGEWISE_RELAUNCHED: "true" },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

import { fork } from "node:child_process";
import { once } from "node:events";
import { isInstalledPackage } from "../../config/paths.ts";
import { packagePath } from "../../package.ts";
import { writeComposeFiles } from "../companion/compose.ts";
import { COMPANION_ONLY_VARIABLES, SHARED_VARIABLES } from "../companion/names.ts";
import { readCompanionVariables } from "../companion/variables.ts";
import type { Variables } from "../dev-vars.ts";

export interface CompanionOptions {
  env?: string;
  url?: string;
  compose?: boolean;
}

export async function companion({ env, url, compose }: CompanionOptions): Promise<void> {
  const variables = await readCompanionVariables(env, url);
  if (compose) return writeComposeFiles(env, variables);
  console.log(`Starting the companion for ${variables.WORKER_URL}. Press Ctrl-C to stop.`);
  process.exitCode = await run(variables);
}

/** Returns the exit code. The companion has a process of its own, because its memory limit must be set at start-up. */
async function run(variables: Variables): Promise<number> {
  const entry = packagePath("worker-voice/src/main.ts");
  // Node runs TypeScript itself, except under node_modules.
  const loader = isInstalledPackage(entry) ? ["--import", import.meta.resolve("tsx/esm")] : [];
  const ownNames = [...SHARED_VARIABLES, ...COMPANION_ONLY_VARIABLES];
  const shell = Object.entries(process.env).filter(([name]) => !ownNames.includes(name));
  const child = fork(entry, {
    env: { ...Object.fromEntries(shell), ...variables },
    // The same flag as in the Dockerfile.
    execArgv: ["--max-semi-space-size=4", ...loader],
  });
  // On SIGTERM the companion gives up its lease, so that a standby can take over at once. A second one would kill it.
  const stop = (): void => void (child.killed || child.kill("SIGTERM"));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
  await once(child, "exit");
  return child.exitCode ?? (child.killed ? 0 : 1);
}

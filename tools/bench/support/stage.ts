import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { startPostgresServer } from "../../sandbox/database/server.ts";
import { type Sandbox, type SandboxOptions, startSandbox } from "../../sandbox/index.ts";

const TIMEOUT_MS = 180_000;

/** Shared by all benchmarks, so that a run builds each Worker only once. */
export const cacheDirectory = mkdtempSync(join(tmpdir(), "edgewise-bench-"));
process.once("exit", () => rmSync(cacheDirectory, { recursive: true, force: true }));

export function fixture(name: string): string {
  return fileURLToPath(new URL(`../fixtures/${name}-worker.ts`, import.meta.url));
}

/** A sandbox on a real PostgreSQL server. Both stop when the stack is disposed. */
export async function startStage(stack: AsyncDisposableStack, options: SandboxOptions = {}): Promise<Sandbox> {
  const postgres = stack.adopt(await startPostgresServer(), ({ close }) => close());
  const databaseUrl = await postgres.createDatabase();
  return stack.adopt(await startSandbox({ cacheDirectory, databaseUrl, ...options }), ({ close }) => close());
}

export async function until(check: () => boolean | Promise<boolean>, everyMs = 50): Promise<void> {
  for (const deadline = Date.now() + TIMEOUT_MS; !(await check()); await sleep(everyMs)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${check}`);
  }
}

export async function assertNoTrouble({ logs, flushLogs }: Sandbox): Promise<void> {
  await flushLogs();
  const trouble = logs.find(({ level, message }) => level === "error" || message === "Job failed");
  if (trouble) throw new Error(`The Worker logged: ${JSON.stringify(trouble)}`);
}

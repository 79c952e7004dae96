import { rmSync } from "node:fs";
import { chmod, mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    /** Where this run's workers share the bundles that they build. */
    cacheDirectory: string;
  }
}

const remove = (path: string): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });

/** Gives the run a temporary folder of its own, so that even a program that a test kills leaves nothing behind. */
export default async function setUp(project: TestProject): Promise<() => void> {
  const directory = await mkdtemp(join(tmpdir(), "edgewise-"));
  // When the tests run as root, PostgreSQL runs as another user.
  await chmod(directory, 0o711);
  // This also runs after Ctrl+C, which skips the teardown.
  process.once("exit", () => remove(directory));
  process.env.TMPDIR = directory;
  // wrangler, the CLI and the companion each start many times, so caching their compiled code saves time.
  process.env.NODE_COMPILE_CACHE = join(directory, "compiled");

  const cacheDirectory = join(directory, "bundles");
  project.provide("cacheDirectory", cacheDirectory);
  project.onTestsRerun(() => remove(cacheDirectory));

  return () => {
    if (process.env.CONFORMANCE_DATA) return;
    project.vitest.logger.log(
      "CONFORMANCE_DATA is not set. Skipped: checking calls against Discord's OpenAPI file, and parsing real feeds.",
    );
  };
}

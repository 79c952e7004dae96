import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";

export interface FakePrograms {
  directory: string;
  /** The lines of a file that a script wrote. */
  lines(name: string): Promise<string[]>;
}

/** Leaves nothing on the PATH but these shell scripts, so that no real program can run. */
export async function installFakePrograms(scripts: Record<string, string>): Promise<FakePrograms> {
  const directory = await mkdtemp(join(tmpdir(), "edgewise-programs-"));
  onTestFinished(() => rm(directory, { recursive: true }));
  for (const [name, script] of Object.entries(scripts)) {
    await writeFile(join(directory, name), `#!/bin/sh\ncd "${directory}"\n${script}`, { mode: 0o755 });
  }
  vi.stubEnv("PATH", directory);
  return { directory, lines: async (name) => (await readFile(join(directory, name), "utf8")).trim().split("\n") };
}

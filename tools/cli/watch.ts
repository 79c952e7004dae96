import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

// Polling behaves the same on every system, in containers, and with editors that save by replacing the file.
const POLL_MS = 300;
const MAX_LISTED_FILES = 5_000;
const SOURCE_FILE = /(?<!\.test)\.([cm]?[jt]sx?|json|sql|txt|html|css|wasm)$/;

interface WatchOptions {
  /** When the files were last read. A change after that counts, even if it came before this call. */
  readonly since: number;
  readonly signal: AbortSignal;
}

/** Resolves once a listed file has been changed, created or deleted, or once `signal` aborts. */
export async function waitForChange(
  listFiles: () => readonly string[],
  { since, signal }: WatchOptions,
): Promise<void> {
  const readTimes = (): number[] => listFiles().map(getChangeTime);
  const initial = readTimes();
  const now = Date.now();
  let hasChanged = initial.some((time) => time >= since && time <= now);
  let previous = initial.join();
  while (!signal.aborted) {
    await sleep(POLL_MS);
    const current = readTimes().join();
    // Wait until the files stop changing, since a formatter or `git checkout` writes several in a row.
    if (hasChanged && current === previous) return;
    hasChanged ||= current !== previous;
    previous = current;
  }
}

/** Lists the source files under a folder, apart from tests, hidden folders and installed packages. */
export function listSourceFiles(directory: string): string[] {
  const files: string[] = [];
  const folders = [directory];
  for (const folder of folders) {
    if (files.length + folders.length > MAX_LISTED_FILES) break;
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
        if (entry.isDirectory()) folders.push(join(folder, entry.name));
        else if (SOURCE_FILE.test(entry.name)) files.push(join(folder, entry.name));
      }
    } catch {
      // The folder was deleted meanwhile, or isn't ours to read.
    }
  }
  return files;
}

function getChangeTime(file: string): number {
  return Math.floor(statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0);
}

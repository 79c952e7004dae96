import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { readSmallFile, writeTextFile } from "../text-file.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes the files, which are keyed by path, and then calls `verify`. A failure or Ctrl+C undoes every change. */
export async function writeAllOrNothing(
  files: ReadonlyMap<string, string>,
  verify: () => Promise<void>,
): Promise<void> {
  using undo = new DisposableStack();
  using listeners = new DisposableStack();
  for (const signal of SIGNALS) {
    const stop = (): void => {
      undo.dispose();
      process.kill(process.pid, signal);
    };
    process.once(signal, stop);
    listeners.defer(() => process.off(signal, stop));
  }

  for (const [path, text] of files) {
    const createdFolder = mkdirSync(dirname(path), { recursive: true });
    if (createdFolder) undo.defer(() => rmSync(createdFolder, { recursive: true }));
    const original = readSmallFile(path);
    writeTextFile(path, text);
    undo.defer(() => (original ? writeFileSync(path, original) : rmSync(path)));
  }
  await verify();
  undo.move();
}

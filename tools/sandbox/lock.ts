import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { getErrorCode, OperatorError } from "../operator-error.ts";

/** Stops a second sandbox from using `directory`, which would corrupt Postgres. Takes over a dead process's lock. */
export function lockDirectory(directory: string): Disposable {
  mkdirSync(directory, { recursive: true });
  const lock = join(directory, "lock");
  // Linking a finished file into place is atomic, so no one ever reads a lock that is still empty.
  const draft = `${lock}.${process.pid}`;
  writeFileSync(draft, String(process.pid));
  try {
    linkSync(draft, lock);
    return { [Symbol.dispose]: () => rmSync(lock, { force: true }) };
  } catch (error) {
    if (getErrorCode(error) !== "EEXIST") throw error;
  } finally {
    rmSync(draft);
  }
  const holder = Number(readFileSync(lock, "utf8"));
  if (isRunning(holder)) {
    throw new OperatorError(
      `Edgewise is already running with the data in ${directory} (process ${holder}).`,
      `Use that instance, or stop it first. If that process isn't Edgewise, delete ${lock}.`,
    );
  }
  rmSync(lock, { force: true });
  return lockDirectory(directory);
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return getErrorCode(error) === "EPERM";
  }
}

import type { RunningWorker } from "../sandbox/worker/index.ts";
import type { LogEntry } from "../sandbox/worker/logs.ts";

/** A bot that `edgewise dev` is running, either in the playground or live. */
export interface DevSession {
  readonly worker: RunningWorker;
  /** The config file and the files that it imports. */
  listSourceFiles(): readonly string[];
  /** Runs the code as it is now. If it throws, the previous code keeps running. */
  reload(): Promise<void>;
}

export function printCompanionLog(entry: LogEntry): void {
  printLog({ ...entry, message: `Companion: ${entry.message}` });
}

export function printLog({ level, message, ...fields }: LogEntry): void {
  if (level === "debug") return;
  console.log(`${level.padEnd(5)} ${message} ${Object.keys(fields).length > 0 ? JSON.stringify(fields) : ""}`);
}

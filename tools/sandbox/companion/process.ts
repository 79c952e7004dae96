import { fork } from "node:child_process";
import { once } from "node:events";
import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import * as z from "zod";
import type { LogLine } from "../../../worker-voice/src/log.ts";
import type { ShardHealth } from "../../../worker-voice/src/shard-lease.ts";

const SOURCE = fileURLToPath(new URL("../../../worker-voice/src/main.ts", import.meta.url));

const logLine = z.looseObject({ level: z.enum(["debug", "info", "warn", "error"]), message: z.string() });
const started = z.object({ healthPort: z.number() });

export interface ProcessOptions {
  variables: Record<string, string>;
  /** A built companion to run in place of the source. */
  entry?: string;
  onLog?(line: LogLine): void;
}

export interface CompanionProcess {
  pid: number | undefined;
  logs: LogLine[];
  /** Resolves to the exit code, or to null after a kill. */
  exited: Promise<number | null>;
  health(): Promise<{ ok: boolean; shards: ShardHealth[] }>;
  /** Neither exited nor frozen. */
  isRunning(): boolean;
  /** Kills it with SIGKILL. */
  kill(): Promise<void>;
  /** Suspends it with its sockets open, as if it hung. */
  freeze(): void;
  thaw(): void;
  /** Asks it to shut down, which releases its lease. */
  stop(): Promise<void>;
}

/** Runs the real companion as a process of its own. */
export function runCompanion({ variables, entry = SOURCE, onLog }: ProcessOptions): CompanionProcess {
  // Node runs TypeScript itself, except under node_modules.
  const loader = entry.includes(`${sep}node_modules${sep}`) ? ["--import", import.meta.resolve("tsx/esm")] : [];
  // The same flag as in the Dockerfile.
  const execArgv = ["--max-semi-space-size=4", ...loader];
  // Never update the yt-dlp on a developer's machine, whatever the variables say.
  const env = { ...process.env, HEALTH_PORT: "0", ...variables, YTDLP_AUTO_UPDATE: "false" };
  const child = fork(entry, { env, execArgv, silent: true });
  const logs: LogLine[] = [];
  let isFrozen = false;
  const exited = once(child, "close").then(() => child.exitCode);
  const healthUrl = once(child, "message").then(([sent]) => `http://127.0.0.1:${started.parse(sent).healthPort}`);

  for (const input of [child.stdout, child.stderr]) {
    // Not readline, which also splits at U+2028 inside a JSON string.
    let unfinished = "";
    input?.setEncoding("utf8").on("data", (chunk: string) => {
      const texts = (unfinished + chunk).split("\n");
      unfinished = texts.pop() ?? "";
      for (const line of texts.map(parseLogLine)) {
        logs.push(line);
        onLog?.(line);
      }
    });
  }

  async function end(signal: NodeJS.Signals): Promise<void> {
    child.kill(signal);
    child.kill("SIGCONT");
    await exited;
  }

  return {
    pid: child.pid,
    logs,
    exited,
    async health(): ReturnType<CompanionProcess["health"]> {
      const died = exited.then(() => Promise.reject(new Error(`The companion exited: ${logs.at(-1)?.message}`)));
      const response = await fetch(await Promise.race([died, healthUrl]), { signal: AbortSignal.timeout(5_000) });
      return (await response.json()) as Awaited<ReturnType<CompanionProcess["health"]>>;
    },
    kill: () => end("SIGKILL"),
    isRunning: () => !isFrozen && child.exitCode === null && child.signalCode === null,
    freeze(): void {
      isFrozen = true;
      child.kill("SIGSTOP");
    },
    thaw(): void {
      isFrozen = false;
      child.kill("SIGCONT");
    },
    stop: () => end("SIGTERM"),
  };
}

/** Output that is not one of the companion's log lines comes from Node, such as a crash or a warning. */
function parseLogLine(text: string): LogLine {
  try {
    const { time: _time, ...line } = logLine.parse(JSON.parse(text));
    return line;
  } catch {
    return { level: "warn", message: text };
  }
}

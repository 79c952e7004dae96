import { glob, rm } from "node:fs/promises";
import { join } from "node:path";
import { type ArmedTimer, readClassAlarms } from "./alarms.ts";
import type { Bundle } from "./bundle.ts";
import type { Front } from "./front.ts";
import type { LogEntry } from "./logs.ts";
import { type Runtime, startRuntime } from "./runtime.ts";

/** Changes to the Worker's variables. `undefined` unsets one. */
export type Overrides = Record<string, string | undefined>;

export interface WorkerOptions {
  bundle: Bundle;
  front: Front;
  variables: Overrides;
  storage: string;
  /** Changes the bundle each time before workerd starts. */
  wrap?(bundle: Bundle): Promise<Bundle>;
  onLog?(entry: LogEntry): void;
}

export interface RunningWorker {
  /** Stays the same across restarts. */
  url: string;
  /** The schedules in wrangler.toml. */
  crons: string[];
  /** The variables that the Worker has now. */
  variables: Record<string, string>;
  /** Everything that the Worker has logged, oldest first. */
  logs: LogEntry[];
  /** Waits until `logs` holds everything logged so far. */
  flushLogs(): Promise<void>;
  fetch(path: string, init?: RequestInit): Promise<Response>;
  /** Calls a route under `/operator` with the operator's token, and a body as JSON. */
  operate(method: "GET" | "POST" | "PUT", path: string, body?: unknown): Promise<Response>;
  /** Runs the cron trigger, waits for it, and returns the outcome: "ok" or "exception". */
  cron(at?: Date): Promise<string>;
  /** Drops one running object from memory, once its calls have ended. Its storage stays. */
  evict(className: string, name: string): Promise<void>;
  /** The timers that are waiting or running. */
  timers(): Promise<ArmedTimer[]>;
  /** Kills workerd and starts it again with object storage kept. The overrides last until the next restart. */
  restart(overrides?: Overrides): Promise<void>;
  /** Kills workerd, runs `whileStopped`, and starts another build on the same object storage. */
  deploy(bundle: Bundle, whileStopped?: () => Promise<void>): Promise<void>;
  /** Restarts with another build and other variables. If that build doesn't start, the previous one runs again. */
  replace(bundle: Bundle, variables: Overrides): Promise<void>;
  /** Restarts with every object's storage and alarm gone. */
  wipe(): Promise<void>;
  close(): Promise<void>;
}

export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { front, storage } = options;
  let { bundle, variables: baseVariables } = options;
  const logs: LogEntry[] = [];
  const variables: Record<string, string> = {};

  function onLog(entry: LogEntry): void {
    logs.push(entry);
    options.onLog?.(entry);
  }

  async function start(overrides?: Overrides): Promise<Runtime> {
    for (const name of Object.keys(variables)) delete variables[name];
    for (const [name, value] of Object.entries({ ...baseVariables, ...overrides })) {
      if (value !== undefined) variables[name] = value;
    }
    const started = await startRuntime({ bundle: (await options.wrap?.(bundle)) ?? bundle, variables, storage, onLog });
    front.forwardTo(started.url);
    return started;
  }

  function running(): Runtime {
    if (!runtime) throw new Error("The Worker is not running.");
    return runtime;
  }

  async function stop(): Promise<void> {
    const stopping = runtime;
    runtime = undefined;
    front.forwardTo(undefined);
    await stopping?.close();
  }

  // The previous run's companion is gone, and its lease would only delay the new companion.
  for await (const links of glob("do/*-CompanionLink", { cwd: storage })) {
    await rm(join(storage, links), { recursive: true });
  }
  let runtime: Runtime | undefined = await start();
  return {
    url: front.url,
    crons: bundle.crons,
    variables,
    logs,
    flushLogs: async () => runtime?.flushLogs(),
    fetch: (path, init) => fetch(new URL(path, front.url), init),
    operate(method, path, body): Promise<Response> {
      const headers = { authorization: `Bearer ${variables.OPERATOR_TOKEN}` };
      return fetch(new URL(`/operator${path}`, front.url), { method, headers, body: JSON.stringify(body) });
    },
    cron: async (at = new Date()) => running().cron(at),
    evict: async (className, name) => running().evict(className, name),
    timers: () => readClassAlarms(storage, "Timer"),
    async restart(overrides): Promise<void> {
      await stop();
      runtime = await start(overrides);
    },
    async deploy(next, whileStopped): Promise<void> {
      await stop();
      await whileStopped?.();
      bundle = next;
      runtime = await start();
    },
    async replace(nextBundle, nextVariables): Promise<void> {
      const previous = { bundle, baseVariables };
      await stop();
      [bundle, baseVariables] = [nextBundle, nextVariables];
      try {
        runtime = await start();
      } catch (error) {
        ({ bundle, baseVariables } = previous);
        runtime = await start();
        throw error;
      }
    },
    async wipe(): Promise<void> {
      await stop();
      await rm(storage, { recursive: true, force: true });
      runtime = await start();
    },
    close: stop,
  };
}

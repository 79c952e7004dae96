import { createServer } from "node:net";
import { Cron } from "croner";
import { findConfigFile } from "../../config/find.ts";
import { getErrorCode, OperatorError } from "../../operator-error.ts";
import { type LogEntry, startSandbox } from "../../sandbox/index.ts";
import { listen } from "../../sandbox/listen.ts";
import { startPlayground } from "../../sandbox/playground/index.ts";
import type { RunningWorker } from "../../sandbox/worker/index.ts";
import { findRealAiVariables } from "../dev-ai.ts";
import { startLive } from "../live.ts";
import { formatCommand, getDataDirectory, openProject, readVariablesFile } from "../project.ts";
import { readShellVariables } from "../shell-variables.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Cloudflare's schedules are in UTC, and count weekdays from Sunday as 1. */
const CLOUDFLARE_CRON = { timezone: "UTC", alternativeWeekdays: true };

export interface DevOptions {
  env?: string;
  live?: boolean;
  port: number;
}

/** Runs until Ctrl-C, SIGTERM or a closed terminal, and then stops everything that it started. */
export async function dev(options: DevOptions): Promise<void> {
  const stop = Promise.withResolvers<void>();
  let stopping = false;
  const onSignal = (): void => {
    stopping = true;
    stop.resolve();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);

  await assertPortFree(options.port);
  await using stack = new AsyncDisposableStack();
  try {
    const worker = await (options.live ? runLive(options, stack) : runSandbox(options, stack));
    // Remove Miniflare's handlers, which exit immediately and would not let Postgres shut down.
    for (const signal of SIGNALS) {
      for (const handler of process.listeners(signal)) if (handler !== onSignal) process.off(signal, handler);
    }
    const tick = (): void => void worker.cron().catch((error: unknown) => stopping || console.error(error));
    for (const schedule of worker.crons) stack.adopt(new Cron(schedule, CLOUDFLARE_CRON, tick), (job) => job.stop());
    tick();
  } catch (error) {
    // Ctrl-C reaches wrangler and workerd too, so interrupting the start-up makes one of them fail.
    if (!stopping) throw error;
  }
  await stop.promise;
}

async function runSandbox({ env, port }: DevOptions, stack: AsyncDisposableStack): Promise<RunningWorker> {
  console.log("Starting Postgres, a simulated Discord and the Worker...");
  const directory = getDataDirectory("sandbox", env);
  const { text, variables } = readVariablesFile(env);
  const realAi = findRealAiVariables({
    text,
    variables: text === undefined ? readShellVariables(Object.keys(process.env)) : variables,
  });
  const sandbox = await startSandbox({
    config: findConfigFile(process.cwd()),
    dataDirectory: directory,
    variables: realAi,
    onLog: printLog,
  });
  stack.defer(sandbox.close);
  const { companions, jukebox } = sandbox.upstreams;
  stack.defer((await companions.spawn({ variables: jukebox.companionVariables, onLog: printCompanionLog })).stop);
  if (realAi) {
    const description = "Questions are sent to your own AI provider, using your API key.";
    Object.assign(sandbox.upstreams.ai, { real: true, panel: { description } });
    console.log(`AI chat: ${description}`);
  }
  const playground = stack.adopt(await startPlayground(sandbox, { port }), (started) => started.close());
  console.log(
    `\nEdgewise is running. Open ${playground.url}\nIts data is saved in ${directory}. Press Ctrl-C to stop.\n`,
  );
  return sandbox;
}

async function runLive({ env, port }: DevOptions, stack: AsyncDisposableStack): Promise<RunningWorker> {
  const project = await openProject(env);
  const worker = await startLive(project, { port, onLog: printLog, onCompanionLog: printCompanionLog }, stack);
  console.log(`
The Worker is running at ${worker.url} with a companion, connected to the real Discord and your database.
Discord needs a public URL to reach it. Open a tunnel, for example with \`cloudflared tunnel --url ${worker.url}\`,
and set the application's Interactions Endpoint URL to <tunnel URL>/interactions.
Run ${formatCommand(project, "register")} to register the commands. Press Ctrl-C to stop.
`);
  return worker;
}

async function assertPortFree(port: number): Promise<void> {
  try {
    await (await listen(createServer(), port)).close();
  } catch (error) {
    if (getErrorCode(error) !== "EADDRINUSE") throw error;
    throw new OperatorError(
      `Port ${port} is already in use. Edgewise may already be running at http://127.0.0.1:${port}.`,
      "Stop the program that's using it, or choose another port with --port or PORT.",
    );
  }
}

function printCompanionLog(entry: LogEntry): void {
  printLog({ ...entry, message: `Companion: ${entry.message}` });
}

function printLog({ level, message, ...fields }: LogEntry): void {
  if (level === "debug") return;
  console.log(`${level.padEnd(5)} ${message} ${Object.keys(fields).length > 0 ? JSON.stringify(fields) : ""}`);
}

import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { resolve } from "node:path";
import { Cron } from "croner";
import { findConfigFile, listConfigPaths } from "../../config/find.ts";
import { inspectBot } from "../../config/inspect.ts";
import { isInstalledPackage } from "../../config/paths.ts";
import { getErrorCode, getErrorMessage, OperatorError } from "../../operator-error.ts";
import { packagePath } from "../../package.ts";
import { listen } from "../../sandbox/listen.ts";
import { lockDirectory } from "../../sandbox/lock.ts";
import type { RunningWorker } from "../../sandbox/worker/index.ts";
import type { DevSession } from "../dev-session.ts";
import { startLiveSession } from "../live.ts";
import { done, printFailure } from "../output.ts";
import { startPlaygroundSession } from "../playground.ts";
import { getDataDirectory, getVariablesFileName } from "../project.ts";
import { listSourceFiles, waitForChange } from "../watch.ts";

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
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (): void => controller.abort();
  for (const name of SIGNALS) process.on(name, stop);
  // Miniflare adds handlers each time that it starts. They exit immediately, and would not let Postgres shut down.
  const removeOtherHandlers = (): void => {
    for (const name of SIGNALS)
      for (const handler of process.listeners(name)) if (handler !== stop) process.off(name, handler);
  };

  await assertPortFree(options.port);
  // Editing the code won't make another instance go away, so check for one before we start waiting for edits.
  lockDirectory(getDataDirectory(options.live ? "live" : "sandbox", options.env))[Symbol.dispose]();

  await using stack = new AsyncDisposableStack();
  let session: DevSession | undefined;
  while (!signal.aborted) {
    const since = Date.now();
    let hasFailed = false;
    let canRetry = hasOwnCode();
    try {
      if (session) {
        console.log("Reloading...");
        await session.reload();
        done("Reloaded");
      } else {
        if (options.live) {
          // A live session loads the config in this process, which works only once, so try it in another one first.
          if (canRetry) await inspectBot(findConfigFile(process.cwd()), { variables: {} });
          canRetry = false;
        }
        await using attempt = new AsyncDisposableStack();
        session = await (options.live ? startLiveSession : startPlaygroundSession)(options, attempt);
        stack.use(attempt.move());
        runCron(session.worker, stack, signal);
      }
    } catch (error) {
      // Ctrl-C reaches the build and workerd too, so interrupting a start-up makes one of them fail.
      if (signal.aborted) break;
      if (!session && !canRetry) throw error;
      reportFailure(error, session !== undefined);
      hasFailed = true;
    }
    removeOtherHandlers();
    await waitForChange(() => listWatchedFiles(options, session, hasFailed), { since, signal });
  }
}

/** Whether this folder has code that the operator could correct. */
function hasOwnCode(): boolean {
  return process.cwd() === packagePath() || listConfigPaths(process.cwd()).some((path) => existsSync(path));
}

function listWatchedFiles({ env }: DevOptions, session: DevSession | undefined, hasFailed: boolean): string[] {
  const checkout = isInstalledPackage(packagePath()) ? [] : [packagePath("src"), packagePath("migrations")];
  // After a failure, we don't know which files the code imports.
  const folders = hasFailed ? [...checkout, process.cwd()] : checkout;
  return [
    ...listConfigPaths(process.cwd()),
    resolve(getVariablesFileName(env)),
    ...(session?.listSourceFiles() ?? []),
    ...folders.flatMap(listSourceFiles),
  ];
}

function reportFailure(error: unknown, isRunning: boolean): void {
  const fix = "Correct the error, which may be described in more detail above.";
  printFailure(
    error instanceof OperatorError ? error : { message: `The bot couldn't start: ${getErrorMessage(error)}`, fix },
  );
  console.log(isRunning ? "The bot is still running. Save a file to reload it." : "Save a file to try again.");
}

function runCron(worker: RunningWorker, stack: AsyncDisposableStack, signal: AbortSignal): void {
  const tick = (): void => void worker.cron().catch((error: unknown) => signal.aborted || console.error(error));
  for (const schedule of worker.crons) stack.adopt(new Cron(schedule, CLOUDFLARE_CRON, tick), (job) => job.stop());
  tick();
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

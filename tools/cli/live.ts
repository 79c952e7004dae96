import { randomBytes } from "node:crypto";
import { mkdtempDisposable } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCompanion } from "../sandbox/companion/process.ts";
import { lockDirectory } from "../sandbox/lock.ts";
import { bundleWorker } from "../sandbox/worker/bundle.ts";
import { startFront } from "../sandbox/worker/front.ts";
import { type RunningWorker, startWorker } from "../sandbox/worker/index.ts";
import type { LogEntry } from "../sandbox/worker/logs.ts";
import { assertMigrated } from "./database.ts";
import { assertValid, getDataDirectory, type Project } from "./project.ts";

interface LiveOptions {
  port: number;
  onLog(entry: LogEntry): void;
  onCompanionLog(entry: LogEntry): void;
}

/** Starts the Worker in workerd and a companion, with the bot's real variables and no mocks. */
export async function startLive(
  project: Project,
  { port, onLog, onCompanionLog }: LiveOptions,
  stack: AsyncDisposableStack,
): Promise<RunningWorker> {
  assertValid(project);
  await assertMigrated(project);
  const directory = getDataDirectory("live", project.env);
  stack.use(lockDirectory(directory));
  const bundle = await bundleWorker(
    stack.use(await mkdtempDisposable(join(tmpdir(), "edgewise-live-"))).path,
    undefined,
    project.configFile,
  );
  const front = stack.adopt(await startFront(port), ({ close }) => close());
  const storage = join(directory, "objects");
  const COMPANION_SECRET = project.variables.COMPANION_SECRET || randomBytes(32).toString("base64url");
  const variables = { ...project.variables, COMPANION_SECRET };
  const worker = await startWorker({ bundle, front, variables, storage, onLog });
  stack.defer(worker.close);
  stack.defer(runCompanion({ variables: { ...variables, WORKER_URL: worker.url }, onLog: onCompanionLog }).stop);
  return worker;
}

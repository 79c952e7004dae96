import { randomBytes } from "node:crypto";
import { mkdtempDisposable } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { findConfigFile } from "../config/find.ts";
import { inspectBot } from "../config/inspect.ts";
import { runCompanion } from "../sandbox/companion/process.ts";
import { lockDirectory } from "../sandbox/lock.ts";
import { Reloader } from "../sandbox/reload.ts";
import { bundleWorker } from "../sandbox/worker/bundle.ts";
import { startFront } from "../sandbox/worker/front.ts";
import { startWorker } from "../sandbox/worker/index.ts";
import { assertMigrated } from "./database.ts";
import { type DevSession, printCompanionLog, printLog } from "./dev-session.ts";
import { warn } from "./output.ts";
import { assertValid, formatCommand, getDataDirectory, openProject, readVariablesFile } from "./project.ts";

/** Starts the Worker in workerd and a companion, with the bot's real variables and no mocks. */
export async function startLiveSession(
  { env, port }: { env?: string; port: number },
  stack: AsyncDisposableStack,
): Promise<DevSession> {
  const project = await openProject(env);
  const { configFile } = project;
  assertValid(project);
  await assertMigrated(project);

  const directory = getDataDirectory("live", env);
  stack.use(lockDirectory(directory));
  const scratch = stack.use(await mkdtempDisposable(join(tmpdir(), "edgewise-live-"))).path;
  const COMPANION_SECRET = project.variables.COMPANION_SECRET || randomBytes(32).toString("base64url");
  const variables = { ...project.variables, COMPANION_SECRET };
  let bot = await inspectBot(configFile, { variables });
  const bundle = await bundleWorker(scratch, undefined, configFile);
  const front = stack.adopt(await startFront(port), ({ close }) => close());
  const worker = await startWorker({ bundle, front, variables, storage: join(directory, "objects"), onLog: printLog });
  stack.defer(worker.close);
  stack.defer(runCompanion({ variables: { ...variables, WORKER_URL: worker.url }, onLog: printCompanionLog }).stop);
  console.log(`
The Worker is running at ${worker.url} with a companion, connected to the real Discord and your database.
Discord needs a public URL to reach it. Open a tunnel, for example with \`cloudflared tunnel --url ${worker.url}\`,
and set the application's Interactions Endpoint URL to <tunnel URL>/interactions.
Run ${formatCommand(project, "register")} to register the commands. Press Ctrl-C to stop.
`);

  const reloader = new Reloader(worker, scratch);
  return {
    worker,
    listSourceFiles: () => bot.files,
    async reload(): Promise<void> {
      const previous = bot;
      const options = { variables, operatorVariables: readVariablesFile(env).variables };
      bot = await reloader.reload(findConfigFile(process.cwd()), options, async ({ ownVariables }) => ({
        ...variables,
        ...ownVariables,
      }));
      // Saving a file must never change the real database or the real commands.
      if (!isDeepStrictEqual(bot.tables, previous.tables))
        warn("The features or their tables have changed.", `Run ${formatCommand(project, "migrate")}.`);
      if (!isDeepStrictEqual(bot.commands, previous.commands))
        warn("The commands have changed.", `Run ${formatCommand(project, "register")}.`);
    },
  };
}

import { findConfigFile } from "../config/find.ts";
import { type SandboxOptions, startSandbox } from "../sandbox/index.ts";
import { startPlayground } from "../sandbox/playground/index.ts";
import { findRealAiVariables } from "./dev-ai.ts";
import { type DevSession, printCompanionLog, printLog } from "./dev-session.ts";
import { addMissingBuildCommand } from "./outdated-wrangler-config.ts";
import { done } from "./output.ts";
import { getDataDirectory, readVariablesFile } from "./project.ts";
import { readShellVariables } from "./shell-variables.ts";

/** Starts the sandbox with a companion, and serves the playground for it. */
export async function startPlaygroundSession(
  { env, port }: { env?: string; port: number },
  stack: AsyncDisposableStack,
): Promise<DevSession> {
  await addMissingBuildCommand(env);
  console.log("Starting Postgres, a simulated Discord and the Worker...");
  const directory = getDataDirectory("sandbox", env);
  const { text, ...sources } = readSources(env);
  const realAi = findRealAiVariables({ text, variables: sources.operatorVariables });
  const sandbox = await startSandbox({ ...sources, dataDirectory: directory, variables: realAi, onLog: printLog });
  stack.defer(sandbox.close);
  const { companions, jukebox } = sandbox.upstreams;
  stack.defer((await companions.spawn({ variables: jukebox.companionVariables, onLog: printCompanionLog })).stop);
  if (realAi && sandbox.features.some(({ id }) => id === "ai")) {
    const description = "Questions are sent to your own AI provider, using your API key.";
    Object.assign(sandbox.upstreams.ai, { real: true, panel: { description } });
    console.log(`AI chat: ${description}`);
  }
  const playground = stack.adopt(await startPlayground(sandbox, { port }), (started) => started.close());
  console.log(
    `\nEdgewise is running. Open ${playground.url}\nIts data is saved in ${directory}. Press Ctrl-C to stop.\n`,
  );
  return {
    worker: sandbox,
    listSourceFiles: () => sandbox.sourceFiles,
    async reload(): Promise<void> {
      for (const name of await sandbox.reload(readSources(env))) done(`Applied migration ${name}`);
    },
  };
}

interface Sources extends Pick<SandboxOptions, "config"> {
  text: string | undefined;
  operatorVariables: Record<string, string>;
}

function readSources(env: string | undefined): Sources {
  const { text, variables } = readVariablesFile(env);
  const operatorVariables = text === undefined ? readShellVariables(Object.keys(process.env)) : variables;
  return { config: findConfigFile(process.cwd()), text, operatorVariables };
}

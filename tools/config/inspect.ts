import { fork } from "node:child_process";
import { once } from "node:events";
import { OperatorError } from "../operator-error.ts";
import { packagePath } from "../package.ts";
import { loadConfig } from "./load.ts";
import { type BotSummary, type SummaryOptions, summarizeBot } from "./summary.ts";

const TIMEOUT_MS = 120_000;

interface Request extends SummaryOptions {
  readonly configFile: string | undefined;
}

type Reply = { readonly summary: BotSummary } | { readonly problem: string; readonly fix: string };

/**
 * Loads a bot in a new process. That way it sees the files as they are now, and nothing that the bot's code does while
 * it loads can affect this process or another bot.
 */
export async function inspectBot(configFile: string | undefined, options: SummaryOptions): Promise<BotSummary> {
  const child = fork(packagePath("bin/edgewise.js"), ["inspect"], {
    execArgv: [],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    timeout: TIMEOUT_MS,
  });
  let output = "";
  let reply: Reply | undefined;
  child.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
    output += chunk;
  });
  child.once("message", (message: Reply) => {
    reply = message;
    // The bot's code may have left a timer running.
    child.kill();
  });
  // If the process has already died, its output explains why.
  child.send({ ...options, configFile } satisfies Request, () => {});
  await once(child, "close");

  if (reply && "summary" in reply) return reply.summary;
  throw new OperatorError(
    reply?.problem ?? `The bot's code didn't finish loading.\n${output}`.trim(),
    reply?.fix ?? "Look for code outside of a handler that throws, exits or never finishes.",
  );
}

/** The other end of `inspectBot`. */
export async function answerInspection(): Promise<void> {
  const [request] = (await once(process, "message")) as [Request];
  try {
    process.send?.({ summary: summarizeBot(await loadConfig(request.configFile), request) } satisfies Reply);
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    process.send?.({ problem: error.message, fix: error.fix } satisfies Reply);
  }
}

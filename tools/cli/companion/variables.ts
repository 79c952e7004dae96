import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseConfig, SetupError } from "../../../worker-voice/src/config.ts";
import { OperatorError } from "../../operator-error.ts";
import type { Variables } from "../dev-vars.ts";
import { DiscordApplication } from "../discord.ts";
import { formatCommand, readVariablesFile } from "../project.ts";
import { readShellVariables } from "../shell-variables.ts";
import { getWorkerUrl } from "../worker.ts";
import { COMPANION_ONLY_VARIABLES, SHARED_VARIABLES } from "./names.ts";

/**
 * Returns the companion's variables and none of the bot's other secrets. It doesn't load edgewise.config.ts, so a
 * mistake there can't keep the companion from restarting.
 */
export async function readCompanionVariables(env: string | undefined, url: string | undefined): Promise<Variables> {
  const { file, text, variables: written } = readVariablesFile(env);
  const names = [...SHARED_VARIABLES, ...COMPANION_ONLY_VARIABLES];
  // If there is a file, a token or URL in the shell may be meant for another bot.
  const shellNames = text === undefined ? names : COMPANION_ONLY_VARIABLES.filter((name) => name !== "WORKER_URL");
  const variables = {
    ...Object.fromEntries(Object.entries(written).filter(([name]) => names.includes(name))),
    ...readShellVariables(shellNames),
  };

  const missing = ["DISCORD_TOKEN", "COMPANION_SECRET"].filter((name) => !variables[name]);
  if (missing.length > 0) {
    throw new OperatorError(
      `The companion needs ${missing.join(" and ")}.`,
      `Copy the values from the ${file} that you deployed the bot with. For a new bot, run ` +
        `${formatCommand({ env }, "init")} and ${formatCommand({ env }, "deploy")} first.`,
    );
  }
  variables.WORKER_URL = url ?? variables.WORKER_URL ?? (await fetchWorkerUrl(env, variables));
  if (variables.YTDLP_COOKIES) {
    variables.YTDLP_COOKIES = resolve(variables.YTDLP_COOKIES);
    if (!existsSync(variables.YTDLP_COOKIES)) {
      throw new OperatorError(
        `YTDLP_COOKIES is ${variables.YTDLP_COOKIES}, which doesn't exist.`,
        `Correct it in ${file}.`,
      );
    }
  }
  try {
    parseConfig(variables);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    throw new OperatorError(`${error.message}.`, `Correct it in ${file} or in your shell.`);
  }
  return variables;
}

async function fetchWorkerUrl(env: string | undefined, variables: Variables): Promise<string> {
  const url = getWorkerUrl(await DiscordApplication.open(variables));
  if (url) return url;
  throw new OperatorError(
    "The application has no interactions endpoint, so the Worker's URL is unknown.",
    `Run ${formatCommand({ env }, "deploy")} first, or pass the URL with --url.`,
  );
}

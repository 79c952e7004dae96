import type { Bot } from "../../../src/framework/services/bot.ts";
import { OperatorError } from "../../operator-error.ts";
import { isUnreachable } from "../cloudflare-limits.ts";
import { parseDevVars, type Variables } from "../dev-vars.ts";
import { readTextFile } from "../text-file.ts";

/** Tells the operator about something that could not be imported unchanged. */
export type Note = (text: string) => void;

/** Maps each of the old bot's variables that we import to its name in Edgewise. */
const NEW_NAMES: ReadonlyMap<string, string> = new Map([
  ["DISCORD_TOKEN", "DISCORD_TOKEN"],
  ["CLIENT_ID", "DISCORD_APPLICATION_ID"],
  ["GUILD_ID", "DISCORD_GUILD_ID"],
  ["DEEPSEEK_API_KEY", "DEEPSEEK_API_KEY"],
  ["GEMINI_API_KEY", "GEMINI_API_KEY"],
  ["ANTHROPIC_API_KEY", "ANTHROPIC_API_KEY"],
  ["GROK_API_KEY", "GROK_API_KEY"],
  ["FINNHUB_API_KEY", "FINNHUB_API_KEY"],
  ["MC_VERIFY_URL", "MC_VERIFY_URL"],
  ["MC_VERIFY_SECRET", "MC_VERIFY_SECRET"],
  ["SEARXNG_URL", "SEARXNG_URL"],
  ["MCP_AUTH_TOKEN", "MCP_AUTH_TOKEN"],
]);

const ADVICE: Readonly<Record<string, string>> = {
  DATABASE_URL: "DATABASE_URL points to the old database. To import its data, pass it to `edgewise import --database`.",
  DB_SCHEMA: "DB_SCHEMA refers to the old database. When you import its data, pass it to `edgewise import --schema`.",
  INSTANCES: "INSTANCES lists the old bots. List the new ones in MCP_INSTANCES instead.",
};

export function readOldEnv(file: string, note: Note): Variables {
  const text = readTextFile(file);
  if (text === undefined) note(`${file} doesn't exist, so no variables were imported.`);
  // The old bot's parser may have read such a line differently, so we cannot know its value.
  return parseDevVars(text ?? "", file, ({ problem, fix }) => {
    throw new OperatorError(problem, fix);
  });
}

export function convertVariables(
  env: Variables,
  { bot, ours, usedElsewhere, note }: { bot: Bot; ours: Variables; usedElsewhere: readonly string[]; note: Note },
): Variables {
  const variables: Variables = {};
  for (const [oldName, value] of Object.entries(env)) {
    const name = NEW_NAMES.get(oldName);
    if (!name) {
      if (!usedElsewhere.includes(oldName)) note(ADVICE[oldName] ?? `${oldName} has no equivalent in Edgewise.`);
      continue;
    }
    const problem = /\$\{\w+\}/.test(value)
      ? "refers to another variable"
      : bot.variables[name]?.schema.safeParse(value).error?.issues[0]?.message;
    if (problem) note(`Skipped ${oldName} because it ${problem}.`);
    else variables[name] = value;
    if (!problem && name.endsWith("_URL")) noteIfLocal(oldName, value, note);
  }
  for (const name of ["DISCORD_APPLICATION_ID", "DISCORD_TOKEN"]) {
    if (ours[name] && variables[name] && ours[name] !== variables[name]) {
      note(
        `Kept the existing ${name}, which differs from the old bot's. To take over the old bot, run \`edgewise ` +
          "init` with its token.",
      );
    }
  }
  return variables;
}

export function noteIfLocal(name: string, value: string, note: Note): void {
  const url = URL.parse(value);
  if (url && !isUnreachable(url)) return;
  note(`${name} uses an IP address or a private hostname, which a Worker can't reach. Use a public hostname instead.`);
}

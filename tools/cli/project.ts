import { join } from "node:path";
import type { Bot } from "../../src/framework/services/bot.ts";
import { parseVariables } from "../../src/platform/variables.ts";
import { findConfigFile, loadBot } from "../config/load.ts";
import { OperatorError } from "../operator-error.ts";
import { COMPANION_ONLY_VARIABLES } from "./companion/names.ts";
import { parseDevVars, updateDevVars, type Variables } from "./dev-vars.ts";
import { addMissingBuildCommand } from "./outdated-wrangler-config.ts";
import { warnOnStderr } from "./output.ts";
import { confirmShellVariables, readShellVariables } from "./shell-variables.ts";
import { readTextFile, writeTextFile } from "./text-file.ts";

/** What Neon's console shows in place of a password. */
const MASK = /[*•●]{4}/;
const HEADER = "# This bot's secrets, which `edgewise deploy` uploads to Cloudflare. Don't commit this file.\n";

/** One bot, identified by the folder that the CLI runs in and the --env option. */
export interface Project {
  directory: string;
  env: string | undefined;
  /** The absolute path of its edgewise.config.ts, if it has one. */
  configFile: string | undefined;
  /** What that file defines or, without one, the built-in features. */
  bot: Bot;
  /** The name of the file that holds its variables. */
  file: string;
  /** The content of that file, if it exists. */
  text: string | undefined;
  variables: Variables;
}

export function getVariablesFileName(env: string | undefined): string {
  return env ? `.dev.vars.${env}` : ".dev.vars";
}

/** Reads .dev.vars or .dev.vars.NAME, but not the shell. A named bot never falls back to the default bot's file. */
export function readVariablesFile(env: string | undefined): Pick<Project, "file" | "text" | "variables"> {
  const file = getVariablesFileName(env);
  const text = readTextFile(file);
  return { file, text, variables: parseDevVars(text ?? "", file, ({ problem, fix }) => warnOnStderr(problem, fix)) };
}

async function readProject(env: string | undefined): Promise<Project> {
  const directory = process.cwd();
  const { file, text, variables: written } = readVariablesFile(env);
  const configFile = findConfigFile(directory);
  const bot = await loadBot(configFile);
  const variables: Variables = {};
  for (const [name, value] of Object.entries(written)) {
    // A pasted key that ends in = looks like a name, and must not be printed.
    const shown = /^[A-Za-z_]{1,40}$/.test(name) ? name : "a line";
    const reason = configFile ? "none of the bot's features use it" : "it isn't an Edgewise variable";
    if (Object.hasOwn(bot.variables, name)) variables[name] = value;
    else if (!COMPANION_ONLY_VARIABLES.includes(name)) warnOnStderr(`Ignoring ${shown} in ${file} because ${reason}.`);
  }
  return { directory, env, configFile, bot, file, text, variables };
}

function listRequiredVariables(bot: Bot): string[] {
  return Object.keys(bot.variables).filter((name) => !bot.variables[name]?.schema.safeParse(undefined).success);
}

interface OpenOptions {
  /** Values from flags, which take precedence. */
  readonly given?: Partial<Variables>;
  /** The variables will be saved, so values from the shell must not replace those in the file. */
  readonly willSave?: boolean;
  /** If there is no file yet, the command creates one from the variables. */
  readonly mayCreateFile?: boolean;
  /** Set by --yes, which turns off all prompts. */
  readonly yes?: boolean;
}

/** Reads the file's variables, and adds those from the shell that are meant for this bot. */
export async function openProject(
  env: string | undefined,
  { given = {}, willSave, mayCreateFile, yes }: OpenOptions = {},
): Promise<Project> {
  await addMissingBuildCommand(env);
  const project = await readProject(env);
  const { bot, text, file, variables } = project;
  // If there is a file, take only required variables from the shell. An API key for other work must not reach the bot.
  const names = text === undefined ? Object.keys(bot.variables) : env ? [] : listRequiredVariables(bot);
  const found: Variables = {};
  for (const [name, value] of Object.entries(readShellVariables(names))) {
    if (given[name] || variables[name] === value) continue;
    if (willSave && variables[name])
      warnOnStderr(`Keeping ${name} from ${file}, although your shell has a different value.`);
    else found[name] = value;
  }
  // A script may keep its variables in the shell, so ask only before one is saved or overrides the file.
  const isSaved = willSave || (mayCreateFile && text === undefined);
  const needsConsent = (name: string): boolean => !yes && (isSaved || name in variables);
  Object.assign(variables, await confirmShellVariables(found, file, needsConsent));
  for (const [name, value] of Object.entries(given)) if (value) variables[name] = value;
  return project;
}

/** Writes these variables to the file, and leaves its other lines as they are. */
export function saveVariables({ directory, file, text = HEADER }: Project, variables: Variables): void {
  writeTextFile(join(directory, file), updateDevVars(text, variables), 0o600);
}

/** Formats a CLI command for this bot, for use in messages. */
export function formatCommand({ env }: Pick<Project, "env">, command: string): string {
  return `\`npx edgewise ${command}${env ? ` --env ${env}` : ""}\``;
}

/** Validates the named variables as the Worker does. The messages never include a value. */
export function findProblems(
  { bot, variables }: Pick<Project, "bot" | "variables">,
  names: readonly string[],
): string[] {
  const declarations = Object.entries(bot.variables).filter(([name]) => names.includes(name));
  const { problems } = parseVariables(Object.fromEntries(declarations), variables);
  const masked = listRequiredVariables(bot)
    .filter((name) => names.includes(name) && MASK.test(variables[name] ?? ""))
    .map((name) => `${name} contains asterisks or dots in place of its secret, so it was probably copied while hidden`);
  return [...problems, ...masked];
}

export function assertValid(project: Project, names = Object.keys(project.bot.variables)): void {
  const problems = findProblems(project, names);
  if (problems.length === 0) return;
  throw new OperatorError(`${problems.join("; ")}.`, `Run ${formatCommand(project, "init")}, or edit ${project.file}.`);
}

export function requireVariable(project: Project, name: string): string {
  assertValid(project, [name]);
  const value = project.variables[name];
  if (value) return value;
  throw new OperatorError(`${name} is missing.`, `Run ${formatCommand(project, "init")}, or edit ${project.file}.`);
}

/** Returns the folder under .edgewise for this bot's local data. */
export function getDataDirectory(kind: "sandbox" | "live", env: string | undefined): string {
  return join(process.cwd(), ".edgewise", env ? `${kind}-${env}` : kind);
}

import { join } from "node:path";
import { bot } from "../../src/bot.ts";
import { parseVariables } from "../../src/platform/variables.ts";
import { OperatorError } from "../operator-error.ts";
import { parseDevVars, updateDevVars, type Variables } from "./dev-vars.ts";
import { warnOnStderr } from "./output.ts";
import { confirmShellVariables, readShellVariables } from "./shell-variables.ts";
import { readTextFile, writeTextFile } from "./text-file.ts";

export const KNOWN_VARIABLES = Object.keys(bot.variables);
const REQUIRED_VARIABLES = KNOWN_VARIABLES.filter((name) => !bot.variables[name]?.schema.safeParse(undefined).success);
/** What Neon's console shows in place of a password. */
const MASK = /[*•●]{4}/;
const HEADER = "# This bot's secrets, which `edgewise deploy` uploads to Cloudflare. Don't commit this file.\n";

/** One bot, identified by the folder that the CLI runs in and the --env option. */
export interface Project {
  directory: string;
  env: string | undefined;
  /** The name of the file that holds its variables. */
  file: string;
  /** The content of that file, if it exists. */
  text: string | undefined;
  variables: Variables;
}

/** Reads .dev.vars or .dev.vars.NAME, but not the shell. A named bot never falls back to the default bot's file. */
export function readProject(env: string | undefined): Project {
  const file = env ? `.dev.vars.${env}` : ".dev.vars";
  const text = readTextFile(file);
  const variables: Variables = {};
  const written = parseDevVars(text ?? "", file, ({ problem, fix }) => warnOnStderr(problem, fix));
  for (const [name, value] of Object.entries(written)) {
    // A pasted key that ends in = looks like a name, and must not be printed.
    const shown = /^[A-Za-z_]{1,40}$/.test(name) ? name : "a line";
    if (KNOWN_VARIABLES.includes(name)) variables[name] = value;
    else warnOnStderr(`Ignoring ${shown} in ${file} because it isn't an Edgewise variable.`);
  }
  return { directory: process.cwd(), env, file, text, variables };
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
  const project = readProject(env);
  const { text, file, variables } = project;
  // If there is a file, take only required variables from the shell. An API key for other work must not reach the bot.
  const names = text === undefined ? KNOWN_VARIABLES : env ? [] : REQUIRED_VARIABLES;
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
export function formatCommand({ env }: Project, command: string): string {
  return `\`npx edgewise ${command}${env ? ` --env ${env}` : ""}\``;
}

/** Validates the named variables as the Worker does. The messages never include a value. */
export function findProblems(variables: Variables, names: readonly string[]): string[] {
  const declarations = Object.entries(bot.variables).filter(([name]) => names.includes(name));
  const { problems } = parseVariables(Object.fromEntries(declarations), variables);
  const masked = names
    .filter((name) => REQUIRED_VARIABLES.includes(name) && MASK.test(variables[name] ?? ""))
    .map((name) => `${name} contains asterisks or dots in place of its secret, so it was probably copied while hidden`);
  return [...problems, ...masked];
}

export function assertValid(project: Project, names = KNOWN_VARIABLES): void {
  const problems = findProblems(project.variables, names);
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

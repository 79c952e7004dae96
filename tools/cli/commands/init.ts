import { randomBytes } from "node:crypto";
import { basename } from "node:path";
import { loadConfig } from "../../config/load.ts";
import { withDatabase } from "../../database/connection.ts";
import { checkDatabase } from "../../database/migrate.ts";
import { OperatorError } from "../../operator-error.ts";
import { hasFeature } from "../bot.ts";
import { howToSetClientSecret } from "../dashboard.ts";
import { cleanPastedValue } from "../dev-vars.ts";
import { DiscordApplication, PORTAL } from "../discord.ts";
import { ignoreInGit } from "../gitignore.ts";
import { detail, done, warn } from "../output.ts";
import { findProblems, formatCommand, openProject, type Project, saveVariables } from "../project.ts";
import { askSecret, askVariable, hasTerminal } from "../prompts.ts";
import { checkRegions } from "../regions.ts";
import { getConfigPath, syncConfig } from "../wrangler-config.ts";

/** A secret that the operator copies from a website. */
interface PastedSecret {
  readonly name: string;
  readonly what: string;
  readonly where: string;
  readonly flag: string;
}

const TOKEN = { name: "DISCORD_TOKEN", what: "bot token", where: `${PORTAL}, under Bot`, flag: "--token" };
const DATABASE = {
  name: "DATABASE_URL",
  what: "database URL",
  where: "the Neon console, under Connect",
  flag: "--database-url",
};
const CLIENT_SECRET = {
  name: "DISCORD_CLIENT_SECRET",
  what: "client secret",
  where: `${PORTAL}, under OAuth2`,
  flag: "--client-secret",
};

export interface InitOptions {
  env?: string;
  token?: string;
  databaseUrl?: string;
  clientSecret?: string;
}

export async function init({ env, token, databaseUrl, clientSecret }: InitOptions): Promise<void> {
  const given = { DISCORD_TOKEN: token, DATABASE_URL: databaseUrl, DISCORD_CLIENT_SECRET: clientSecret };
  const project = await openProject(env, { given, willSave: true });
  const { variables } = project;
  const hasDashboard = hasFeature(project, "dashboard");
  if (clientSecret && !Object.hasOwn(project.bot.variables, "DISCORD_CLIENT_SECRET")) {
    throw new OperatorError(
      "The client secret is only for the dashboard, which this bot doesn't have.",
      "Leave out --client-secret, or add the dashboard feature to edgewise.config.ts.",
    );
  }
  const [problem] = findProblems(project, ["DISCORD_API_BASE"]);
  if (problem) throw new OperatorError(`${problem}.`, `Fix it in ${project.file} or in your shell.`);
  await obtainSecret(project, TOKEN);
  if (variables.DISCORD_CLIENT_SECRET) await obtainSecret(project, CLIENT_SECRET);
  const { details } = await DiscordApplication.open(variables);
  done(`The token belongs to ${details.name} (${details.id})`);
  const url = await obtainSecret(project, DATABASE);

  generateSecrets(project);
  const { ownVariables } = await loadConfig(project.configFile);
  if (hasTerminal()) await askForVariables(project, ownVariables);
  variables.DISCORD_APPLICATION_ID = details.id;
  variables.DISCORD_PUBLIC_KEY = details.verify_key;

  const wroteConfig = await syncConfig(project);
  if (wroteConfig) done(`Wrote ${basename(getConfigPath(project))}`);
  ignoreInGit(project.directory);
  saveVariables(project, variables);
  done(`Saved the variables to ${project.file}, which is listed in .gitignore`);

  await tryDatabase(url, details.id);
  checkRegions(project);
  reportVariables(project, ownVariables);
  if (hasDashboard && !variables.DISCORD_CLIENT_SECRET)
    warn("The dashboard is disabled because there's no client secret.", howToSetClientSecret(project, details.id));
  console.log(`\nNext, run ${formatCommand(project, "deploy")}`);
}

/** Fills in the variables that are declared with `generate`. An existing value is never replaced. */
function generateSecrets({ bot, variables }: Project): void {
  for (const [name, { generate }] of Object.entries(bot.variables)) {
    if (typeof generate === "function" ? generate(variables) : generate)
      variables[name] ??= randomBytes(32).toString("hex");
  }
}

/** Asks for those of the named variables that are invalid, or are required and missing. */
async function askForVariables({ bot, variables }: Project, names: readonly string[]): Promise<void> {
  for (const name of names) {
    const findProblem = (text: string): string | undefined =>
      findProblems({ bot, variables: { [name]: cleanPastedValue(text) } }, [name])[0];
    if (!findProblem(variables[name] ?? "")) continue;
    variables[name] = cleanPastedValue(await askVariable(name, bot.variables[name]?.description ?? "", findProblem));
  }
}

/** The variables of the operator's own features aren't in Edgewise's reference, so list those that are still unset. */
function reportVariables(project: Project, names: readonly string[]): void {
  const optional: string[] = [];
  for (const name of names) {
    const description = project.bot.variables[name]?.description;
    const [problem] = findProblems(project, [name]);
    if (problem) warn(`${problem}.`, `Set it in ${project.file} before you deploy. ${description}`);
    else if (!project.variables[name]) optional.push(`${name}: ${description}`);
  }
  if (optional.length === 0) return;
  console.log(`Your features also have these optional variables, which you can set in ${project.file}:`);
  detail(optional.join("\n"));
}

/** Sets the variable to a well-formed value, and asks for one if it is missing or malformed. */
async function obtainSecret({ bot, variables }: Project, secret: PastedSecret): Promise<string> {
  const { name, where, flag } = secret;
  // Neon's console also offers the URL as a psql command and as a line for .env.
  const unwrap = (text: string): string =>
    cleanPastedValue(cleanPastedValue(text).replace(/^(psql\s+|DATABASE_URL\s*=)/, ""));
  const findProblem = (text: string): string | undefined =>
    findProblems({ bot, variables: { [name]: unwrap(text) } }, [name])[0];

  const current = variables[name];
  const problem = current && findProblem(current);
  if (problem && !hasTerminal()) {
    throw new OperatorError(`${problem}.`, `Copy it again from ${where}, and pass it with ${flag}.`);
  }
  if (problem) warn(`${problem}.`);
  const value = unwrap(current && !problem ? current : await askSecret({ ...secret, findProblem }));
  variables[name] = value;
  return value;
}

/** Only warns, because the files are useful even if the database is unreachable right now. */
async function tryDatabase(databaseUrl: string, applicationId: string): Promise<void> {
  try {
    await withDatabase(databaseUrl, (client) => checkDatabase(client, { applicationId }));
    done("Connected to the database");
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    warn(error.message, error.fix);
  }
}

import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { DefinitionError } from "../../src/framework/errors/definition-error.ts";
import type { Bot } from "../../src/framework/services/bot.ts";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import { packagePath } from "../package.ts";
import { assertUniqueRoutes, assertUniqueTables } from "./check-clashes.ts";
import { type BotCode, checkDeclarations } from "./check-declarations.ts";
import { findBuiltInFeatureId, trackDeclarations } from "./declarations.ts";
import { findFeatureModules } from "./feature-modules.ts";
import type { ModuleGraph } from "./module-graph.ts";
import { formatPath, toFilePath } from "./paths.ts";

export { CONFIG_FILE, findConfigFile } from "./find.ts";

export interface LoadedConfig {
  readonly bot: Bot;
  /** The config file and the files that it imports, apart from Edgewise's own. */
  readonly files: readonly string[];
  /** The names of the variables that belong to features other than the built-in ones. */
  readonly ownVariables: readonly string[];
}

const EXAMPLE = "`export default defineBot({ features: [...] });`";

const OBJECT_FILES = ["src/host/objects/guild.ts", "src/host/objects/shared.ts"];

const loaded = new Map<string | undefined, Promise<LoadedConfig>>();

/** Returns the bot that a config file defines or, without a file, the bot with all the built-in features. */
export async function loadBot(configFile: string | undefined): Promise<Bot> {
  return (await loadConfig(configFile)).bot;
}

/** A process loads each file only once. To pick up changes, use `inspectBot`, which starts a new process. */
export function loadConfig(configFile: string | undefined): Promise<LoadedConfig> {
  const loading = loaded.get(configFile) ?? (configFile ? importConfig(realpathSync(configFile)) : importBuiltInBot());
  loaded.set(configFile, loading);
  return loading.catch(throwForOperator);
}

async function importBuiltInBot(): Promise<LoadedConfig> {
  const declarations = trackDeclarations();
  const { bot } = await import("../../src/bot.ts");
  checkBot({ bot, declarations, modules: [], shouldCheck: (file) => findBuiltInFeatureId(file) !== undefined });
  return { bot, files: [], ownVariables: [] };
}

async function importConfig(configFile: string): Promise<LoadedConfig> {
  const name = basename(configFile);
  const graph = await (await import("./module-graph.ts")).scanImports(configFile);
  const loadedFiles = (await import("./module-hooks.ts")).registerModuleHooks(graph);
  const declarations = trackDeclarations();
  // The config doesn't import these, but a feature mustn't take one of their storage names.
  for (const file of OBJECT_FILES) await import(pathToFileURL(packagePath(file)).href);
  const exports: object = await import(pathToFileURL(configFile).href).catch((error: unknown) => {
    throw explainFailure(error, name, graph);
  });
  const bot = getExportedBot(exports, name);
  const modules = await findFeatureModules(graph, loadedFiles);
  checkBot({ bot, declarations, modules, shouldCheck: (file) => graph.has(file) });

  const builtIn = declarations.filter(({ kind, file }) => kind === "variable" && findBuiltInFeatureId(file));
  const ownVariables = bot.features
    .flatMap(({ variables }) => Object.keys(variables?.declarations ?? {}))
    .filter((variable) => !builtIn.some((declaration) => declaration.name === variable));
  return { bot, files: [...graph.keys()], ownVariables };
}

function checkBot(code: BotCode): void {
  assertUniqueTables(code.bot.features);
  assertUniqueRoutes(code.bot.features);
  checkDeclarations(code);
}

function throwForOperator(error: unknown): never {
  throw error instanceof DefinitionError ? new OperatorError(error.problem, error.fix) : error;
}

function getExportedBot(exports: object, name: string): Bot {
  if (!("default" in exports)) {
    throw new OperatorError(`${name} has no default export.`, `End the file with ${EXAMPLE}`);
  }
  if (isBot(exports.default)) return exports.default;
  throw new OperatorError(
    `The default export of ${name} isn't a bot.`,
    `Pass your features to defineBot, and export what it returns: ${EXAMPLE}`,
  );
}

function isBot(value: unknown): value is Bot {
  return value instanceof Object && "features" in value && "commands" in value && value.commands instanceof Map;
}

function explainFailure(error: unknown, name: string, graph: ModuleGraph): Error {
  if (error instanceof DefinitionError) return error;
  const place = findPlace(error, graph);
  return new OperatorError(
    `${name} failed to load: ${getErrorMessage(error)}`,
    place ? `Correct the code at ${place}.` : `Correct the error in ${name} or in a file that it imports.`,
  );
}

/** Finds the innermost line of the operator's own code in a stack trace. */
function findPlace(error: unknown, graph: ModuleGraph): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  for (const [, location = "", line] of stack.matchAll(
    /^(?:\s+at (?:async )?(?:[^(\n]*\()?)?(.+?):(\d+)(?::\d+\)?)?$/gm,
  )) {
    const path = toFilePath(location);
    if (graph.has(path)) return `${formatPath(path)}:${line}`;
  }
  return undefined;
}

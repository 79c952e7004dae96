import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import { scanImports } from "./module-graph.ts";
import { registerModuleHooks } from "./module-hooks.ts";

/** Imports one of the operator's files on its own, compiled in the same way as the config file. */
export async function importProjectFile(file: string): Promise<Record<string, unknown>> {
  const path = realpathSync(file);
  registerModuleHooks(await scanImports(path));
  try {
    return await import(pathToFileURL(path).href);
  } catch (error) {
    throw new OperatorError(`${file} failed to load: ${getErrorMessage(error)}`, "Correct that error, then try again.");
  }
}

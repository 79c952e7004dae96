import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { OperatorError } from "../operator-error.ts";

export const CONFIG_FILE = "edgewise.config.ts";

/** Every name that the config file may have. Ignoring one would silently deploy the wrong features. */
export function listConfigPaths(directory: string): string[] {
  return ["ts", "mts", "js", "mjs"].map((extension) => join(directory, `edgewise.config.${extension}`));
}

/** Returns the path of this folder's config file, or `undefined` if it has none. */
export function findConfigFile(directory: string): string | undefined {
  const found = listConfigPaths(directory).filter((path) => existsSync(path));
  if (found.length <= 1) return found[0];
  throw new OperatorError(
    `This folder has more than one config file: ${found.map((path) => basename(path)).join(", ")}.`,
    "Keep one of them and delete the others.",
  );
}

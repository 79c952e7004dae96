import { basename } from "node:path";
import { findConfigFile } from "../config/find.ts";
import { OperatorError } from "../operator-error.ts";
import { warnOnStderr } from "./output.ts";
import { readSmallFile } from "./text-file.ts";
import { getConfigPath, syncConfig } from "./wrangler-config.ts";

/**
 * A wrangler.jsonc without our build command would make plain `wrangler deploy` ignore edgewise.config.ts. Earlier
 * releases wrote such files, so once there is a config file, we don't wait for `init` or `deploy` to update it.
 */
export async function addMissingBuildCommand(env: string | undefined): Promise<void> {
  const project = { directory: process.cwd(), env };
  const configFile = findConfigFile(project.directory);
  const path = getConfigPath(project);
  if (!configFile || readSmallFile(path)?.includes("bin/edgewise.js") !== false) return;
  try {
    if (await syncConfig(project))
      warnOnStderr(`Updated ${basename(path)} so that Wrangler uses ${basename(configFile)}.`);
  } catch (error) {
    // The file isn't ours, or can't be read. `init` and `deploy` report that.
    if (!(error instanceof OperatorError)) throw error;
  }
}

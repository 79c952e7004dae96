import { rm } from "node:fs/promises";
import { stripVTControlCharacters } from "node:util";
import { build } from "rolldown";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import { packagePath } from "../package.ts";
import { assetModules } from "./assets.ts";
import { discordConstants } from "./discord-constants.ts";
import { lazyModules } from "./lazy-modules.ts";
import { ENTRY_MODULE } from "./output.ts";
import { restDependencies } from "./rest-dependencies.ts";
import { runtimeModules } from "./runtime-modules.ts";
import { isEdgewiseSource } from "./sources.ts";
import { textImports } from "./text-imports.ts";

export interface BuildOptions {
  /** Where to write the Worker's modules. Anything that is already there is deleted. */
  readonly directory: string;
  /** Defaults to the bot with the built-in features. */
  readonly configFile?: string | undefined;
  /** Defaults to Edgewise's own entry point. */
  readonly entry?: string | undefined;
}

/**
 * Bundles the Worker into modules that wrangler uploads as they are. wrangler's own bundler writes a single file, all of
 * which is parsed on every cold start, whereas a separate module costs nothing until it is imported.
 */
export async function buildWorker({ directory, configFile, entry }: BuildOptions): Promise<void> {
  await rm(directory, { recursive: true, force: true });
  await build({
    input: entry ?? packagePath("src/index.ts"),
    platform: "browser",
    resolve: {
      alias: { "#config": configFile ?? packagePath("src/bot.ts") },
      conditionNames: ["workerd", "worker", "browser"],
    },
    transform: { target: "es2024", define: { "process.env.NODE_ENV": '"production"' } },
    // Edgewise's modules only declare things, so any whose exports go unused can be left out.
    treeshake: { moduleSideEffects: (id) => (isEdgewiseSource(id) ? false : undefined) },
    plugins: [runtimeModules(), textImports(), assetModules(), discordConstants(), lazyModules(), restDependencies()],
    onLog(_level, log, report): void {
      // Rolldown would only warn, and the Worker would then fail when it reaches the import.
      if (log.code === "UNRESOLVED_IMPORT") report("error", log);
    },
    output: {
      dir: directory,
      entryFileNames: ENTRY_MODULE,
      chunkFileNames: "[name]-[hash].js",
      minify: true,
      sourcemap: true,
      // The runtime has to convert a module that contains any other character to UTF-16.
      charset: "ascii",
    },
  }).catch((error: unknown) => {
    const message = stripVTControlCharacters(getErrorMessage(error));
    throw new OperatorError(`The Worker failed to build:\n${message}`, "Correct the code shown above.");
  });
}

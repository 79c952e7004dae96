import { existsSync, mkdirSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { buildWorker } from "../../build/index.ts";
import { CONFIG_MODULE, OUTPUT_DIRECTORY } from "../../build/output.ts";
import { findConfigFile, loadBot } from "../../config/load.ts";
import { formatPath } from "../../config/paths.ts";
import { OperatorError } from "../../operator-error.ts";
import { packagePath } from "../../package.ts";
import { done, formatCount } from "../output.ts";
import { writeTextFile } from "../text-file.ts";
import { getConfigPath, readOperatorConfig } from "../wrangler-config.ts";
import { listBundlerKeys } from "../wrangler-keys.ts";

/** wrangler runs this before every build, so that even a plain `wrangler deploy` checks and uses the config file. */
export async function build(): Promise<void> {
  await assertNothingIsIgnored();
  const configFile = findConfigFile(process.cwd());
  const bot = configFile && (await loadBot(configFile));
  await buildWorker({ directory: resolve(OUTPUT_DIRECTORY), configFile });

  const path = resolve(CONFIG_MODULE);
  const target = formatPath(configFile ?? packagePath("src/bot.ts"), dirname(path));
  mkdirSync(dirname(path), { recursive: true });
  writeTextFile(path, `// Written by \`edgewise build\`.\nexport { default } from ${JSON.stringify(target)};\n`);
  done(
    bot
      ? `Using ${formatCount(bot.features.length, "feature")} from ${basename(configFile)}`
      : "Using the built-in features",
  );
}

/** `edgewise deploy` removes `no_bundle` when it has to, but a plain `wrangler deploy` can't. */
async function assertNothingIsIgnored(): Promise<void> {
  const path = getConfigPath({ directory: process.cwd(), env: undefined });
  const config = existsSync(path) ? await readOperatorConfig(path) : {};
  const keys = config.no_bundle ? listBundlerKeys(config, process.cwd()) : [];
  if (keys.length === 0) return;
  throw new OperatorError(
    `${basename(path)} has your own ${keys.join(" and ")}, which only works when wrangler bundles the Worker itself.`,
    `Remove no_bundle from that file. Unless you have your own entry point, also set main to "${formatPath(packagePath("src/index.ts"))}".`,
  );
}

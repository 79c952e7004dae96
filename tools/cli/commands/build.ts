import { mkdirSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { findConfigFile, loadBot } from "../../config/load.ts";
import { formatPath } from "../../config/paths.ts";
import { packagePath } from "../../package.ts";
import { done, formatCount } from "../output.ts";
import { writeTextFile } from "../text-file.ts";

/** The target of the "#config" alias in wrangler.toml. */
const GENERATED_FILE = ".edgewise/config.ts";

/** wrangler runs this before every build, so that even a plain `wrangler deploy` checks and uses the config file. */
export async function build(): Promise<void> {
  const configFile = findConfigFile(process.cwd());
  const bot = configFile && (await loadBot(configFile));

  const path = resolve(GENERATED_FILE);
  const target = formatPath(configFile ?? packagePath("src/bot.ts"), dirname(path));
  mkdirSync(dirname(path), { recursive: true });
  writeTextFile(path, `// Written by \`edgewise build\`.\nexport { default } from ${JSON.stringify(target)};\n`);
  done(
    bot
      ? `Using ${formatCount(bot.features.length, "feature")} from ${basename(configFile)}`
      : "Using the built-in features",
  );
}

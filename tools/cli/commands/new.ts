import { existsSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";
import { isBuiltInCommand } from "edgewise/commands";
import { inspectBot } from "../../config/inspect.ts";
import { CONFIG_FILE, findConfigFile, loadBot } from "../../config/load.ts";
import { OperatorError } from "../../operator-error.ts";
import { ignoreInGit } from "../gitignore.ts";
import { detail, done, warn } from "../output.ts";
import { addFeatureToConfig, listIdentifiers } from "../scaffold/edit-config.ts";
import { parseFeatureName, pickIdentifier } from "../scaffold/names.ts";
import {
  CONFIG_TEMPLATE,
  renderFeature,
  renderTest,
  TEMPLATE_IDENTIFIERS,
  TSCONFIG_TEMPLATE,
} from "../scaffold/templates.ts";
import { writeAllOrNothing } from "../scaffold/write-files.ts";
import { readTextFile } from "../text-file.ts";

const TSCONFIG = "tsconfig.json";

export async function createFeature(input: string, { skipConfig }: { skipConfig?: boolean }): Promise<void> {
  const name = parseFeatureName(input);
  const folder = `features/${name.id}`;
  assertInstalledHere();
  assertFolderIsFree(folder);
  const existingConfig = findConfigFile(process.cwd());
  await assertNameIsFree(name.id, existingConfig);

  const configFile = basename(existingConfig ?? CONFIG_FILE);
  const config = readTextFile(configFile) ?? CONFIG_TEMPLATE;
  const identifier = pickIdentifier(name.id, new Set([...TEMPLATE_IDENTIFIERS, ...listIdentifiers(config)]));
  const files = new Map([
    [`${folder}/index.ts`, renderFeature(name, identifier)],
    [`${folder}/${name.id}.test.ts`, renderTest(name)],
  ]);
  if (!skipConfig) {
    files.set(configFile, addFeatureToConfig(config, identifier, `./${folder}/index.ts`) ?? refuseConfig(configFile));
  }
  const tsconfig = readTextFile(TSCONFIG);
  if (tsconfig === undefined) files.set(TSCONFIG, TSCONFIG_TEMPLATE);

  const report = [...files.keys()].map((path) => `${existsSync(path) ? "Updated" : "Created"} ${path}`);
  await writeAllOrNothing(files, async () => {
    if (!skipConfig) await assertBotHasFeature(configFile, name.id);
    ignoreInGit(process.cwd());
  });
  for (const line of report) done(line);

  if (tsconfig && !/"(allowImportingTsExtensions|rewriteRelativeImportExtensions|extends)"/.test(tsconfig)) {
    warn(
      `Your ${TSCONFIG} doesn't allow imports that end in .ts, so tsc will reject the new code.`,
      'Set "allowImportingTsExtensions" and "noEmit" to true in its compilerOptions.',
    );
  }
  console.log("\nNext:");
  if (skipConfig) detail(`Import ${identifier} from ./${folder}/index.ts, and add it to your bot's features.`);
  detail(`Run its test with \`npx vitest run ${folder}\`.`);
  detail(`Start the playground with \`npx edgewise dev\`, and try /${name.id}.`);
}

/** The new files import "edgewise", which a copy that npx downloaded or that is installed globally can't provide. */
function assertInstalledHere(): void {
  if (!existsSync("package.json") && !findConfigFile(process.cwd())) {
    throw new OperatorError(
      "This folder has no package.json.",
      "Run the command in your bot's folder, where you installed Edgewise.",
    );
  }
  try {
    createRequire(resolve("package.json")).resolve("edgewise/package.json");
  } catch {
    throw new OperatorError("Edgewise isn't installed in this folder.", "Install it with npm, then try again.");
  }
}

function assertFolderIsFree(folder: string): void {
  if (existsSync("features") && !statSync("features").isDirectory()) {
    throw new OperatorError('A file named "features" is where the features folder should go.', "Rename that file.");
  }
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new OperatorError(`${folder} already exists.`, "Choose another name, or move it out of the way.");
  }
}

async function assertNameIsFree(id: string, configFile: string | undefined): Promise<void> {
  const { features } = await loadBot(configFile);
  const owner = features.find((feature) => feature.id === id || isBuiltInCommand({ features: [feature] }, id));
  if (!owner) return;
  throw new OperatorError(
    owner.id === id
      ? `The bot already has a feature called "${id}".`
      : `The bot already has a /${id} command, in its ${owner.title} feature.`,
    `Choose another name, such as "my-${id}".`,
  );
}

/** Loads the edited config, which catches any other clash, and a config that doesn't use the list that was edited. */
async function assertBotHasFeature(configFile: string, id: string): Promise<void> {
  const { features } = await inspectBot(resolve(configFile), { variables: {} }).catch((error: unknown) => {
    if (!(error instanceof OperatorError)) throw error;
    throw new OperatorError(
      `The bot doesn't load with the new feature, so nothing was changed. ${error.message}`,
      "Choose another name, or use --skip-config and add the feature to the config yourself.",
    );
  });
  if (!features.some((feature) => feature.id === id)) refuseConfig(configFile);
}

function refuseConfig(configFile: string): never {
  throw new OperatorError(
    `Couldn't find the list of features in ${configFile}, so nothing was changed.`,
    "Run the command again with --skip-config, and add the feature to the config yourself.",
  );
}

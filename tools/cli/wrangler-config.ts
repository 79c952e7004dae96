import { existsSync } from "node:fs";
import { join } from "node:path";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import { packagePath } from "../package.ts";
import { readWranglerConfig, type WranglerConfig } from "../wrangler.ts";
import type { Project } from "./project.ts";
import { readSmallFile, writeTextFile } from "./text-file.ts";
import { buildReleaseConfig, findStaleKeys } from "./wrangler-keys.ts";

const MARKER = "// Edgewise's Worker.";
const HEADER = `${MARKER} \`edgewise init\` and \`edgewise deploy\` update it to match the installed release. You can
// change the name, entry point, triggers and observability, and add your own keys and bindings.
`;

/**
 * In a checkout, the default bot uses wrangler.toml itself. Every other bot gets its own complete file, because a named
 * wrangler environment does not inherit bindings, and so would miss those that a later release adds.
 */
export function getConfigPath({ directory, env }: Pick<Project, "directory" | "env">): string {
  if (env) return join(directory, `wrangler.${env}.jsonc`);
  return join(directory, directory === packagePath() ? "wrangler.toml" : "wrangler.jsonc");
}

/** Creates the bot's wrangler configuration, or updates it for this release. Returns whether it wrote anything. */
export async function syncConfig(project: Pick<Project, "directory" | "env">): Promise<boolean> {
  const path = getConfigPath(project);
  if (path === packagePath("wrangler.toml")) return false;
  assertWrittenByEdgewise(path, project);

  const release = await buildReleaseConfig(project.directory);
  if (!existsSync(path)) {
    const name = project.env ? `${release.name}-${project.env}` : release.name;
    writeTextFile(path, `${HEADER}${JSON.stringify({ ...release, name }, null, 2)}\n`);
    return true;
  }

  const stale = Object.entries(findStaleKeys(await readOperatorConfig(path), release, project.directory));
  if (stale.length === 0) return false;
  const { experimental_patchConfig: patch } = await import("wrangler");
  // Patches are merged into the file, so each stale key must be removed first.
  patch(path, Object.fromEntries(stale.map(([key]) => [key, undefined])), false);
  patch(path, Object.fromEntries(stale), false);
  return true;
}

function assertWrittenByEdgewise(path: string, { directory, env }: Pick<Project, "directory" | "env">): void {
  const shadowed = env ? [] : ["wrangler.toml", "wrangler.json"].map((name) => join(directory, name));
  const foreign = [path, ...shadowed].find(
    (file) => existsSync(file) && (file !== path || !readSmallFile(file)?.includes(MARKER)),
  );
  if (foreign) {
    throw new OperatorError(
      `${foreign} wasn't created by Edgewise, and may belong to another Worker.`,
      "Run Edgewise in its own folder, or move that file somewhere else.",
    );
  }
}

export function readOperatorConfig(path: string): Promise<WranglerConfig> {
  return readWranglerConfig(path).catch((error: unknown) => {
    throw new OperatorError(
      `Couldn't read ${path}: ${getErrorMessage(error)}`,
      "Fix the file, or delete it to have a new one generated.",
    );
  });
}

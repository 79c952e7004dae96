import { globSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Feature } from "edgewise";
import { OperatorError } from "../operator-error.ts";
import { extractFromDeclarations, extractFromManifest, listCommandNames, type Named } from "./declarations.ts";
import { mergeSources, type Source } from "./source.ts";
import { extractFromFile } from "./syntax.ts";

/** Everything that a catalog must translate. */
export interface English {
  readonly names: readonly Named[];
  readonly sources: ReadonlyMap<string, Source>;
}

/** In a comment in a folder's `index.ts`, this leaves the whole folder untranslated. */
const englishOnlyMarker = "@english-only";

/** Everything in Edgewise itself, given its built-in features. */
export function extract(features: readonly Feature[]): English {
  const written = extractFromFolder(join(import.meta.dirname, "../../src"), "src");
  return {
    names: listCommandNames(features),
    sources: mergeSources([...extractFromDeclarations(features), ...written]),
  };
}

/** Everything in a folder, given the features that it defines. */
export function extractFromFeatures(folder: string, features: readonly Feature[]): English {
  const written = extractFromFolder(folder, folder).map((source) => ({ ...source, part: "messages" }));
  return {
    names: listCommandNames(features),
    sources: mergeSources([...features.flatMap(extractFromManifest), ...written]),
  };
}

/** Throws if a text is computed in a way that static analysis cannot follow. */
function extractFromFolder(root: string, shownRoot: string): Source[] {
  const read = (path: string): string => readFileSync(join(root, path), "utf8");
  const paths = globSync("**/*.ts", { cwd: root, exclude: ["**/*.{test,d}.ts", "**/node_modules"] })
    .map((path) => path.replaceAll("\\", "/"))
    .toSorted();
  const englishOnlyFolders = paths
    .filter((path) => basename(path) === "index.ts" && read(path).includes(englishOnlyMarker))
    .map((path) => `${dirname(path)}/`);
  const files = paths
    .filter((path) => !englishOnlyFolders.some((folder) => path.startsWith(folder)))
    .map((path) => extractFromFile(path, read(path), shownRoot));
  const refusals = files.flatMap((file) => file.refusals);
  if (refusals.length > 0) throw new OperatorError(refusals.join("\n"), "Change those lines, then try again.");
  return files.flatMap((file) => file.sources);
}

export function listOptionNames({ names }: English): string[] {
  return [...new Set(names.flatMap(({ options }) => options))].toSorted();
}

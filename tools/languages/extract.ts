import { globSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { features } from "../../src/features/index.ts";
import { extractFromDeclarations, listCommandNames, type Named } from "./declarations.ts";
import { mergeSources, type Source } from "./source.ts";
import { extractFromFile } from "./syntax.ts";

/** Everything that a catalog must translate. */
export interface English {
  readonly names: readonly Named[];
  readonly sources: ReadonlyMap<string, Source>;
}

const root = join(import.meta.dirname, "../../src");
/** In a comment in a folder's `index.ts`, this leaves the whole folder untranslated. */
const englishOnlyMarker = "@english-only";

/** Throws if a text is computed in a way that static analysis cannot follow. */
export function extract(): English {
  const read = (path: string): string => readFileSync(join(root, path), "utf8");
  const paths = globSync("**/*.ts", { cwd: root, exclude: ["**/*.{test,d}.ts"] })
    .map((path) => path.replaceAll("\\", "/"))
    .toSorted();
  const englishOnlyFolders = paths
    .filter((path) => basename(path) === "index.ts" && read(path).includes(englishOnlyMarker))
    .map((path) => `${dirname(path)}/`);
  const files = paths
    .filter((path) => !englishOnlyFolders.some((folder) => path.startsWith(folder)))
    .map((path) => extractFromFile(path, read(path)));
  const refusals = files.flatMap((file) => file.refusals);
  if (refusals.length > 0) throw new Error(refusals.join("\n"));
  const sources = mergeSources([...extractFromDeclarations(features), ...files.flatMap((file) => file.sources)]);
  return { names: listCommandNames(features), sources };
}

export function listOptionNames({ names }: English): string[] {
  return [...new Set(names.flatMap(({ options }) => options))].toSorted();
}

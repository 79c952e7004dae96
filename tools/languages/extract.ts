import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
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
/** The dashboard, MCP tools and operator's routes answer in English. */
const skipped = /^(dashboard|features\/mcp|languages)\/|\.(test|d)\.ts$|^http\/operator/;

/** Throws if a text is computed in a way that static analysis cannot follow. */
export function extract(): English {
  const paths = globSync("**/*.ts", { cwd: root }).map((path) => path.replaceAll("\\", "/"));
  const files = paths
    .filter((path) => !skipped.test(path))
    .toSorted()
    .map((path) => extractFromFile(path, readFileSync(join(root, path), "utf8")));
  const refusals = files.flatMap((file) => file.refusals);
  if (refusals.length > 0) throw new Error(refusals.join("\n"));
  const sources = mergeSources([...extractFromDeclarations(features), ...files.flatMap((file) => file.sources)]);
  return { names: listCommandNames(features), sources };
}

export function listOptionNames({ names }: English): string[] {
  return [...new Set(names.flatMap(({ options }) => options))].toSorted();
}

import { pathToFileURL } from "node:url";
import type { Feature } from "edgewise";
import * as z from "zod";
import type { ModuleGraph } from "./module-graph.ts";

/** A feature that the bot's code exports, whether or not the config lists it. */
export interface FeatureModule {
  readonly feature: Feature;
  /** The module that defines it and everything that this imports, nearest first. */
  readonly files: readonly string[];
  /** Whether that module also exports functions, which may build other features. */
  readonly exportsFunctions: boolean;
}

/** `loadedFiles` must have been imported already, so that looking at their exports runs no code. */
export async function findFeatureModules(graph: ModuleGraph, loadedFiles: Iterable<string>): Promise<FeatureModule[]> {
  const modules = new Map<Feature, FeatureModule>();
  for (const file of loadedFiles) {
    const exported: unknown[] = Object.values(await import(pathToFileURL(file).href));
    for (const feature of exported.flat().filter(isFeature)) {
      // A module that only re-exports the feature imports the one that defines it.
      const earlier = modules.get(feature);
      if (earlier && !earlier.files.includes(file)) continue;
      const exportsFunctions = exported.some((value) => typeof value === "function");
      modules.set(feature, { feature, files: listReachableFiles(graph, file), exportsFunctions });
    }
  }
  return [...modules.values()];
}

function isFeature(value: unknown): value is Feature {
  if (!(value instanceof Object) || !["id", "title"].every((key) => Object.hasOwn(value, key))) return false;
  // A settings section has an ID and a title too.
  return !("schema" in value && value.schema instanceof z.ZodType);
}

function listReachableFiles(graph: ModuleGraph, start: string): string[] {
  const files = new Set([start]);
  for (const file of files) for (const imported of graph.get(file)?.imports.values() ?? []) files.add(imported);
  return [...files];
}

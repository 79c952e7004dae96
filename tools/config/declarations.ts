import { findSourceMap } from "node:module";
import { getCallSites } from "node:util";
import { type ListedKind, observeDeclarations, type StorageKind } from "../../src/framework/declarations.ts";
import { packagePath } from "../package.ts";
import { formatPath, isInside, toFilePath } from "./paths.ts";

const MAX_STACK_FRAMES = 50;

/** A button, job, storage name or the like, and where the code declared it. */
export interface Declaration {
  readonly kind: ListedKind | StorageKind;
  readonly name: string;
  /** The module that was loading at the time. */
  readonly file: string;
  /** Returns the file and line, for a message. */
  describePlace(): string;
}

const declarations: Declaration[] = [];

/**
 * Returns the list of everything that this process has declared, which grows as more modules load. The CLI first calls
 * it before it loads the framework, so that the framework's own storage names are in the list too.
 */
export function trackDeclarations(): readonly Declaration[] {
  observeDeclarations((kind, name) => {
    const site = getCallSites(MAX_STACK_FRAMES, { sourceMap: false }).findLast(({ scriptName }) =>
      toFilePath(scriptName),
    );
    if (!site) return;
    const { scriptName, lineNumber, columnNumber } = site;
    const file = toFilePath(scriptName);
    const describePlace = (): string => {
      const origin = findSourceMap(scriptName)?.findOrigin(lineNumber, columnNumber) ?? {};
      return `${formatPath(file)}:${"lineNumber" in origin ? origin.lineNumber : lineNumber}`;
    };
    declarations.push({ kind, name, file, describePlace });
  });
  return declarations;
}

/** Returns the ID of the built-in feature that a file belongs to. With one exception, that is its folder's name. */
export function findBuiltInFeatureId(file: string): string | undefined {
  if (isInside(packagePath("src/dashboard"), file)) return "dashboard";
  if (isInside(packagePath("src/features/prefix-commands"), file)) return "typed";
  const features = packagePath("src/features");
  return isInside(features, file) ? formatPath(file, features).split("/")[0] : undefined;
}

import { isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

export function isInside(directory: string, path: string): boolean {
  const inner = relative(directory, path);
  return inner.split(sep)[0] !== ".." && !isAbsolute(inner);
}

/** A relative path with forward slashes, as used in imports, configuration files and messages. */
export function formatPath(path: string, from = process.cwd()): string {
  return relative(from, path).replaceAll(sep, "/");
}

/** Converts a module's URL or path to a path. Returns "" for a module that isn't a file, such as Node's own. */
export function toFilePath(location: string): string {
  if (location.startsWith("file:")) return fileURLToPath(location);
  return isAbsolute(location) ? location : "";
}

export function isInstalledPackage(path: string): boolean {
  return path.split(sep).includes("node_modules");
}

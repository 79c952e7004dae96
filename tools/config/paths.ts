import { isAbsolute, relative, sep } from "node:path";

export function isInside(directory: string, path: string): boolean {
  const inner = relative(directory, path);
  return inner.split(sep)[0] !== ".." && !isAbsolute(inner);
}

/** A relative path with forward slashes, as used in imports, configuration files and messages. */
export function formatPath(path: string, from = process.cwd()): string {
  return relative(from, path).replaceAll(sep, "/");
}

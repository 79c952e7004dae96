import { sep } from "node:path";
import { packagePath } from "../package.ts";

const SOURCE_DIRECTORY = packagePath("src") + sep;

/** Whether the file is part of Edgewise's Worker, as opposed to a library or the operator's own code. */
export function isEdgewiseSource(path: string): boolean {
  return path.startsWith(SOURCE_DIRECTORY);
}

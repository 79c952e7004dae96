import { recordDeclaration, type StorageKind } from "../declarations.ts";
import { DefinitionError } from "../errors/definition-error.ts";

const declared = new Set<string>();
const duplicates = new Set<string>();

/** Records a storage name as its module loads. Two declarations with the same name would overwrite each other's data. */
export function declareStorageName(kind: StorageKind, name: string): void {
  recordDeclaration(kind, name);
  const label = `${kind} "${name}"`;
  (declared.has(label) ? duplicates : declared).add(label);
}

/** The host calls this at start-up, once every feature has loaded. */
export function assertUniqueStorageNames(): void {
  const [label] = duplicates;
  if (!label) return;
  throw new DefinitionError(
    `The ${label} is declared twice.`,
    "Run `npx edgewise build` to see where, and rename one.",
  );
}

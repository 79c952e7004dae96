type Kind = "local storage slot" | "persisted value" | "cached query";

const declared = new Set<string>();
const duplicates = new Set<string>();

/** Records a storage name as its module loads. Two declarations with the same name would overwrite each other's data. */
export function declareStorageName(kind: Kind, name: string): void {
  const label = `${kind} "${name}"`;
  (declared.has(label) ? duplicates : declared).add(label);
}

/** The host calls this at start-up, once every feature has loaded. */
export function assertUniqueStorageNames(): void {
  const [label] = duplicates;
  if (label) throw new Error(`The ${label} is declared twice`);
}

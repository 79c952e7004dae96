/** The things that only work if a feature's manifest lists them. */
export type ListedKind = "component" | "job" | "procedure" | "shared procedure" | "settings section" | "variable";

/** The things that are identified by a name, without being listed anywhere. */
export type StorageKind = "local storage slot" | "local table" | "persisted value" | "cached query" | "counter";

type Observer = (kind: ListedKind | StorageKind, name: string) => void;

let observer: Observer | undefined;

/** Called as a module loads. It does nothing unless the CLI is observing, so it doesn't slow down the Worker's start. */
export function recordDeclaration(kind: ListedKind | StorageKind, name: string): void {
  observer?.(kind, name);
}

/** Lets the CLI compare what a bot's code declares with what its manifests list. */
export function observeDeclarations(next: Observer): void {
  observer = next;
}

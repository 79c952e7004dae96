/** A guild object's persisted values, as JSON, by name and key. Features use `persistedMap` and `persistedValue`. */
export interface PersistedStore {
  get(name: string, key: string): string | undefined;
  list(name: string): { key: string; value: string }[];
  set(name: string, key: string, value: string): void;
  delete(name: string, key: string): void;
}

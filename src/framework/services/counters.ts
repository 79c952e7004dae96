/** A counter's total for one key. */
export interface Count {
  readonly key: string;
  readonly total: number;
}

/** A guild object's counters, by name. */
export interface CounterStore {
  /** Called before any handler. It also loads the persisted values, and queries only if the object has no copy yet. */
  load(): Promise<void>;
  /** Writes to Postgres now, for a change that must not wait for the hour. */
  flush(): Promise<void>;
  add(name: string, key: string, amount: number): number;
  get(name: string, key: string): number;
  top(name: string, limit: number, offset: number): Count[];
  countAbove(name: string, total: number): number;
  clear(name: string): void;
}

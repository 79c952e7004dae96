export interface Run {
  readonly kind: "command" | "component" | "job";
  readonly name: string;
  readonly outcome: string;
}

export interface RunCount extends Run {
  readonly total: number;
}

/** How often each thing has run in one server. It lives in the object's storage, and never goes to Postgres. */
export interface Tally {
  add(run: Run): void;
  counts(): RunCount[];
}

export interface Run {
  readonly kind: "command" | "component" | "job";
  readonly name: string;
  readonly outcome: string;
}

/** How many times a command, component or job has run with one outcome. */
export interface RunCount extends Run {
  readonly total: number;
}

/** Counts the commands, components and jobs run in one server. It is kept in the object, and never sent to Postgres. */
export interface Tally {
  add(run: Run): void;
  counts(): RunCount[];
}

import type { Migration } from "../storage/migration.ts";

declare module "../feature.ts" {
  interface Feature {
    /** What creates and changes the tables in `schema`, oldest first. `edgewise generate` writes them. */
    readonly migrations?: readonly Migration[];
  }
}

export type { Migration };

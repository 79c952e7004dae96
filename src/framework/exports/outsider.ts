import type { Bot } from "../services/bot.ts";
import type { Migration } from "../storage/migration.ts";

declare module "../feature.ts" {
  interface Feature {
    /** What creates and changes the tables in `schema`, oldest first. `edgewise generate` writes them. */
    readonly migrations?: readonly Migration[];
    /** Called at start-up with the finished bot. Throws if what other features add to this one doesn't fit. */
    verify?(bot: Bot): void;
  }
}

export type { Migration };

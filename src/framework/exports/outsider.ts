import type { Bot } from "../services/bot.ts";
import type { Migration } from "../storage/migration.ts";
import type { Translation, Translations } from "../text/languages.ts";

declare module "../feature.ts" {
  interface Feature {
    /** What creates and changes the tables in `schema`, oldest first. `edgewise generate` writes them. */
    readonly migrations?: readonly Migration[];
    /** Its texts and command names in other languages, by Discord locale. `edgewise translate` writes them. */
    readonly translations?: Translations;
    /** Called at start-up with the finished bot. Throws if what other features add to this one doesn't fit. */
    verify?(bot: Bot): void;
  }
}

export type { Migration, Translation, Translations };

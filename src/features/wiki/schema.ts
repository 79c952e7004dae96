import { boolean, pgTable, text, timestamp, unique, uuid } from "drizzle-orm/pg-core";
import type { ListItem } from "edgewise";

export const siteTable = pgTable(
  "wiki_sites",
  {
    id: uuid("id").primaryKey(),
    guildId: text("guild_id").notNull(),
    title: text("title").notNull(),
    /** The URL of its api.php. */
    api: text("api").notNull(),
    /** The newest preferred site is the default. If none is preferred, the oldest site is. */
    preferred: boolean("preferred").notNull(),
    createdAt: timestamp("created_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [unique("wiki_sites_once_in_a_server").on(table.guildId, table.api)],
);

export type Site = ListItem<typeof siteTable, "createdAt">;

import { index, integer, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import type { ListItem } from "edgewise";

export const documentTable = pgTable(
  "scheduled_documents",
  {
    id: uuid("id").primaryKey(),
    guildId: text("guild_id").notNull(),
    title: text("title").notNull(),
    url: text("url").notNull(),
    channelId: text("channel_id").notNull(),
    roleId: text("role_id"),
    /** In the server's time zone. Sunday is 0, and minutes count from midnight. */
    weekday: integer("weekday").notNull(),
    minutes: integer("minutes").notNull(),
    /** The user who is alerted when it fails. */
    addedBy: text("added_by"),
    /** Every post that was due up to this time has been made or skipped. */
    settledUntil: timestamp("settled_until", { withTimezone: true }).notNull(),
  },
  (table) => [index("scheduled_documents_by_server").on(table.guildId)],
);

export type ScheduledDocument = ListItem<typeof documentTable>;

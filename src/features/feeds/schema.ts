import { pgTable, text, timestamp, unique, uuid } from "drizzle-orm/pg-core";
import type { ListItem } from "edgewise";
import type { ReleaseKind } from "./sources.ts";

export const feedTable = pgTable(
  "feeds",
  {
    id: uuid("id").primaryKey(),
    guildId: text("guild_id").notNull(),
    kind: text("kind").$type<"feed" | ReleaseKind>().notNull(),
    /** A feed's URL, or what to watch at a release source. */
    target: text("target").notNull(),
    title: text("title").notNull(),
    channelId: text("channel_id").notNull(),
    roleId: text("role_id"),
    /** The user who is alerted when it fails. */
    addedBy: text("added_by"),
    createdAt: timestamp("created_at", { withTimezone: true }).notNull().defaultNow(),
    /** Marks of the items that have been posted, or were listed when the feed was added. Up to an hour behind. */
    seen: text("seen").array().notNull(),
  },
  (table) => [unique("feeds_once_in_a_channel").on(table.guildId, table.channelId, table.kind, table.target)],
);

export type Feed = ListItem<typeof feedTable, "createdAt" | "seen">;
export type Source = Pick<Feed, "kind" | "target">;

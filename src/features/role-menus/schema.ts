import { pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";
import type { ListItem } from "edgewise";

export const menuTable = pgTable(
  "role_menus",
  {
    guildId: text("guild_id").notNull(),
    /** Stored in the custom IDs of the posted buttons and dropdowns. */
    id: text("id").notNull(),
    channelId: text("channel_id").notNull(),
    messageId: text("message_id").notNull(),
    title: text("title").notNull(),
    text: text("text"),
    roles: text("roles").array().notNull(),
    look: text("look", { enum: ["buttons", "select"] }).notNull(),
    mode: text("mode", { enum: ["toggle", "pick-one"] }).notNull(),
    /** Null once that member has erased their data. */
    updatedBy: text("updated_by"),
    updatedAt: timestamp("updated_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.id] })],
);

export type Menu = ListItem<typeof menuTable, "updatedBy" | "updatedAt">;
/** A menu that has not been posted yet. */
export type MenuDraft = Omit<Menu, "channelId" | "messageId">;

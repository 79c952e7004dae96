import { boolean, pgTable, primaryKey, text, timestamp, uuid } from "drizzle-orm/pg-core";

export const suggestionTable = pgTable("suggestions", {
  id: uuid("id").primaryKey(),
  guildId: text("guild_id").notNull(),
  authorId: text("author_id").notNull(),
  text: text("text").notNull(),
  closesAt: timestamp("closes_at", { withTimezone: true }).notNull(),
  announced: boolean("announced").notNull().default(false),
});

export const voteTable = pgTable(
  "suggestion_votes",
  {
    guildId: text("guild_id").notNull(),
    suggestionId: uuid("suggestion_id")
      .notNull()
      .references(() => suggestionTable.id, { onDelete: "cascade" }),
    userId: text("user_id").notNull(),
    inFavor: boolean("in_favor").notNull(),
  },
  (table) => [primaryKey({ columns: [table.suggestionId, table.userId] })],
);

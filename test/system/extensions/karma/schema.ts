import { pgTable, serial, text } from "drizzle-orm/pg-core";

export const thanks = pgTable("karma_thanks", {
  id: serial("id").primaryKey(),
  guildId: text("guild_id").notNull(),
  userId: text("user_id").notNull(),
  reason: text("reason").notNull(),
});

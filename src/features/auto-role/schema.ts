import { pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";

/** Each member's latest promotion. */
export const promotions = pgTable(
  "auto_role_promotions",
  {
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    /** Null in an imported row, which matches any role. */
    roleId: text("role_id"),
    promotedAt: timestamp("promoted_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.userId] })],
);

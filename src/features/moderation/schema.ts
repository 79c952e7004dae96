import { sql } from "drizzle-orm";
import { boolean, check, index, integer, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";

export const cases = pgTable(
  "moderation_cases",
  {
    guildId: text("guild_id").notNull(),
    number: integer("number").notNull(),
    action: text("action", { enum: ["ban", "unban", "kick", "timeout", "warn"] }).notNull(),
    /**
     * - `pending`: saved before Discord is called, so that every action leaves a record.
     * - `active`: a tempban that has yet to be lifted.
     * - `closed`: nothing is left to do.
     */
    state: text("state", { enum: ["pending", "active", "closed"] }).notNull(),
    userId: text("user_id").notNull(),
    /** Stored because Discord shows no name in a mention of someone who has left. */
    userName: text("user_name"),
    moderatorId: text("moderator_id").notNull(),
    /** The integration that acted, such as "MCP", if no member did. The moderator is then the bot itself. */
    via: text("via"),
    reason: text("reason"),
    createdAt: timestamp("created_at", { withTimezone: true }).notNull(),
    expiresAt: timestamp("expires_at", { withTimezone: true }),
    /**
     * For a tempban, the reason that Discord shows for the ban, or "" if it has none. Bans have no ID or date, so this
     * is the only way to detect that another ban has replaced it. Null until it has been fetched.
     */
    banReason: text("ban_reason"),
    /** Whether moderators have been told that the bot is stuck on this case. */
    alerted: boolean("alerted").notNull().default(false),
  },
  (table) => [
    primaryKey({ columns: [table.guildId, table.number] }),
    index("moderation_cases_by_user").on(table.guildId, table.userId, table.number),
    index("moderation_cases_open").on(table.guildId, table.expiresAt).where(sql`${table.state} <> 'closed'`),
    check(
      "moderation_cases_active_is_tempban",
      sql`${table.state} <> 'active' or (${table.action} = 'ban' and ${table.expiresAt} is not null)`,
    ),
  ],
);

export type Case = typeof cases.$inferSelect;
export type Action = Case["action"];
export type CaseDraft = Omit<Case, "guildId" | "number" | "state" | "alerted" | "banReason">;

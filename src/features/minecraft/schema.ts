import { boolean, index, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";

export const chargebacks = pgTable(
  "minecraft_chargebacks",
  {
    guildId: text("guild_id").notNull(),
    /** A hash of the player, tier and time, so that a repeated delivery maps to the same row. */
    id: text("id").notNull(),
    uuid: text("uuid").notNull(),
    username: text("username").notNull(),
    userId: text("user_id"),
    tier: text("tier").notNull(),
    /** The timestamp exactly as the plugin sent it. */
    chargedAt: text("charged_at").notNull(),
    receivedAt: timestamp("received_at", { withTimezone: true }).notNull().defaultNow(),

    /** The result of restricting the member. `absent` means that the linked user was not in the server. */
    restriction: text("restriction", { enum: ["pending", "applied", "absent", "unlinked", "no-role", "failed"] })
      .notNull()
      .default("pending"),
    /** Why the restriction failed, as a message for staff. */
    problem: text("problem"),
    /** The member's roles, saved before any of them is removed. */
    savedRoles: text("saved_roles").array(),
    /** The roles that the bot could not remove. */
    keptRoles: text("kept_roles").array().notNull().default([]),
    restrictedRole: text("restricted_role"),
    restrictedAt: timestamp("restricted_at", { withTimezone: true }),
    /** When a ban or a restoration ended the restriction. */
    liftedAt: timestamp("lifted_at", { withTimezone: true }),
    alerted: boolean("alerted").notNull().default(false),

    decision: text("decision", { enum: ["ban", "dismiss"] }),
    decidedBy: text("decided_by"),
    bannedOnDiscord: boolean("banned_on_discord").notNull().default(false),
    bannedInGame: boolean("banned_in_game").notNull().default(false),
    restoredBy: text("restored_by"),
  },
  (table) => [
    primaryKey({ columns: [table.guildId, table.id] }),
    index("minecraft_chargebacks_by_user").on(table.guildId, table.userId),
  ],
);

export type Chargeback = typeof chargebacks.$inferSelect;
export type ChargebackReport = Pick<Chargeback, "id" | "uuid" | "username" | "userId" | "tier" | "chargedAt">;

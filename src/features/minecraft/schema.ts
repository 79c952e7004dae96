import { boolean, index, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";

export const chargebacks = pgTable(
  "minecraft_chargebacks",
  {
    guildId: text("guild_id").notNull(),
    /** A digest of the player, tier and time, so that a repeated delivery meets its own row. */
    id: text("id").notNull(),
    uuid: text("uuid").notNull(),
    username: text("username").notNull(),
    userId: text("user_id"),
    tier: text("tier").notNull(),
    /** As the plugin wrote it. */
    chargedAt: text("charged_at").notNull(),
    receivedAt: timestamp("received_at", { withTimezone: true }).notNull().defaultNow(),

    /** What became of the member's roles. `absent` is a linked user who was not in the server. */
    restriction: text("restriction", { enum: ["pending", "applied", "absent", "unlinked", "no-role", "failed"] })
      .notNull()
      .default("pending"),
    /** Why it failed, in words for staff. */
    problem: text("problem"),
    /** Written before any is taken. */
    savedRoles: text("saved_roles").array(),
    /** Those that the bot could not take. */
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

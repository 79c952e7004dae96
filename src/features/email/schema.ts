import { sql } from "drizzle-orm";
import { index, pgTable, primaryKey, text, timestamp, unique } from "drizzle-orm/pg-core";

/** Only a hash of each address is stored. */
export const verifications = pgTable(
  "email_verifications",
  {
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    addressHash: text("address_hash").notNull(),
    /** The role that was granted. The settings may name a different one by now. */
    roleId: text("role_id").notNull(),
    verifiedAt: timestamp("verified_at", { withTimezone: true }).notNull().defaultNow(),
    /** The deadline for verifying again, if staff have set one. */
    renewBy: timestamp("renew_by", { withTimezone: true }),
    /**
     * How the member was warned about the deadline: `dm`, the ID of the channel where they were pinged, or `absent` if
     * they had left the server. While it is null, the deadline is not enforced.
     */
    warnedVia: text("warned_via"),
  },
  (table) => [
    primaryKey({ columns: [table.guildId, table.userId] }),
    unique("email_verifications_one_account").on(table.guildId, table.addressHash),
    index("email_verifications_due").on(table.renewBy).where(sql`${table.renewBy} is not null`),
  ],
);

export type Verification = typeof verifications.$inferSelect;

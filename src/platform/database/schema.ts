import { sql } from "drizzle-orm";
import { bigint, boolean, check, integer, jsonb, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";

/** One row: the Discord application that this database belongs to. */
export const installation = pgTable(
  "installation",
  {
    singleton: boolean("singleton").primaryKey().default(true),
    applicationId: text("application_id").notNull(),
  },
  (table) => [check("installation_singleton", sql`${table.singleton}`)],
);

export const guildSettings = pgTable(
  "guild_settings",
  {
    guildId: text("guild_id").notNull(),
    section: text("section").notNull(),
    value: jsonb("value").notNull(),
    updatedBy: text("updated_by"),
    updatedAt: timestamp("updated_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.section] })],
);

/** Who changed which setting. `before` and `after` hold the fields that differ; one that was not set is missing. */
export const settingsHistory = pgTable(
  "settings_history",
  {
    guildId: text("guild_id").notNull(),
    number: integer("number").notNull(),
    section: text("section").notNull(),
    before: jsonb("before").$type<Readonly<Record<string, unknown>>>().notNull(),
    after: jsonb("after").$type<Readonly<Record<string, unknown>>>().notNull(),
    /** The bot's own id for MCP, "operator" for the CLI, and null once its author has erased their data. */
    changedBy: text("changed_by"),
    changedAt: timestamp("changed_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.number] })],
);

/** Up to an hour behind: the guild objects hold the present totals. */
export const counters = pgTable(
  "counters",
  {
    guildId: text("guild_id").notNull(),
    name: text("name").notNull(),
    key: text("key").notNull(),
    total: bigint("total", { mode: "number" }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.name, table.key] })],
);

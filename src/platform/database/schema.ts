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

/** Who changed which setting. `before` and `after` hold only the fields that changed, and omit those that were unset. */
export const settingsHistory = pgTable(
  "settings_history",
  {
    guildId: text("guild_id").notNull(),
    number: integer("number").notNull(),
    section: text("section").notNull(),
    before: jsonb("before").$type<Readonly<Record<string, unknown>>>().notNull(),
    after: jsonb("after").$type<Readonly<Record<string, unknown>>>().notNull(),
    /** A user ID: the bot's own for MCP, "operator" for the CLI, or null once the author has erased their data. */
    changedBy: text("changed_by"),
    changedAt: timestamp("changed_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.number] })],
);

/** These can be up to an hour behind the guild objects, which hold the current totals. */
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

/** The entries of every `persistedMap` and `persistedValue`. Like the counters, they can be up to an hour behind. */
export const persistedValues = pgTable(
  "persisted_values",
  {
    guildId: text("guild_id").notNull(),
    name: text("name").notNull(),
    key: text("key").notNull(),
    /** JSON, stored as text because `jsonb` reorders keys and rejects NUL characters. */
    value: text("value").notNull(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.name, table.key] })],
);

/** How much of each guild object's outbox has been applied, so that a write which is sent twice runs only once. */
export const outboxProgress = pgTable(
  "outbox_progress",
  {
    guildId: text("guild_id").notNull(),
    /** A wiped object numbers its writes from 1 again, under a new stream ID. */
    stream: text("stream").notNull(),
    /** The sequence number of the last write that was applied or rejected. */
    position: bigint("position", { mode: "number" }).notNull().default(0),
    rejections: integer("rejections").notNull().default(0),
    /** The error code and the statement, without its parameters. */
    lastRejection: text("last_rejection"),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.stream] })],
);

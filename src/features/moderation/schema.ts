import { sql } from "drizzle-orm";
import {
  boolean,
  check,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  timestamp,
  uniqueIndex,
} from "drizzle-orm/pg-core";

const userActions = ["ban", "unban", "kick", "timeout", "untimeout", "warn"] as const;
const channelActions = ["lock", "unlock", "slowmode"] as const;
const sourceKinds = ["moderator", "rule", "automod", "raid", "escalation", "integration", "discord", "undo"] as const;

/** A ban or timeout that is, or was, in effect. */
export interface Punishment {
  /** In epoch milliseconds, or `null` for a permanent ban. */
  readonly endsAt: number | null;
  /** Set only for a tempban. */
  readonly caseNumber?: number;
  readonly caseId?: string;
}

/** A note on a case. Only staff can read it. */
export interface CaseNote {
  readonly authorId: string;
  readonly text: string;
  /** In epoch milliseconds. */
  readonly at: number;
}

export const cases = pgTable(
  "moderation_cases",
  {
    guildId: text("guild_id").notNull(),
    /** The number that people use. In the server's object it is 0 until the last used number is known. */
    number: integer("number").notNull(),
    /** Unlike the number, it never changes. It is also the idempotency key of a case that was recorded afterwards. */
    id: text("id").notNull().default(sql`gen_random_uuid()::text`),
    action: text("action", { enum: [...userActions, ...channelActions] }).notNull(),
    /**
     * - `pending`: saved before Discord is called, so that every action leaves a record.
     * - `active`: a tempban that has yet to be lifted.
     * - `closed`: nothing is left to do.
     */
    state: text("state", { enum: ["pending", "active", "closed"] }).notNull(),
    /** Null if the case is about a channel or the whole server. */
    userId: text("user_id"),
    /** Stored because Discord shows no name in a mention of someone who has left. */
    userName: text("user_name"),
    channelId: text("channel_id"),
    /** The delay of a slowmode, in seconds. */
    amount: integer("amount"),
    /** The member who acted or wrote the rule. If there is none, it is the bot itself. */
    moderatorId: text("moderator_id").notNull(),
    source: text("source", { enum: sourceKinds }).notNull().default("moderator"),
    sourceKey: text("source_key"),
    /** The source's name, such as "MCP" or the name of a rule. */
    via: text("via"),
    reason: text("reason"),
    createdAt: timestamp("created_at", { withTimezone: true }).notNull(),
    expiresAt: timestamp("expires_at", { withTimezone: true }),
    /**
     * The reason that Discord shows for the ban, or "" if it has none. Bans have no ID or date, so this is the only
     * way to detect that another ban has replaced it. For a tempban, it is null until it has been fetched.
     */
    banReason: text("ban_reason"),
    /** The ban or timeout that was in effect before, which comes back if this case is reversed. */
    replaced: jsonb("replaced").$type<Punishment>(),
    /** Whether moderators have been told that the bot is stuck on this case. */
    alerted: boolean("alerted").notNull().default(false),
    logChannelId: text("log_channel_id"),
    logMessageId: text("log_message_id"),
    notes: jsonb("notes").$type<readonly CaseNote[]>().notNull().default([]),
    editedAt: timestamp("edited_at", { withTimezone: true }),
    editedBy: text("edited_by"),
    /** A voided case no longer counts as part of anyone's history. Its punishment continues unless it is reversed. */
    voidedAt: timestamp("voided_at", { withTimezone: true }),
    voidedBy: text("voided_by"),
    voidReason: text("void_reason"),
    isReversed: boolean("is_reversed").notNull().default(false),
  },
  (table) => [
    primaryKey({ columns: [table.guildId, table.number] }),
    uniqueIndex("moderation_cases_by_id").on(table.guildId, table.id),
    index("moderation_cases_by_user").on(table.guildId, table.userId, table.number),
    index("moderation_cases_open").on(table.guildId, table.expiresAt).where(sql`${table.state} <> 'closed'`),
    check(
      "moderation_cases_active_is_tempban",
      sql`${table.state} <> 'active' or (${table.action} = 'ban' and ${table.expiresAt} is not null)`,
    ),
  ],
);

/** The record of one moderation action. */
export type Case = typeof cases.$inferSelect;
export type Action = Case["action"];
export type UserAction = (typeof userActions)[number];

/** A case about a user, as opposed to a channel or the server. */
export type UserCase = Case & { readonly action: UserAction; readonly userId: string };

/** What caused a case. `discord` stands for Discord's own menus and for other bots. */
export interface CaseSource {
  readonly kind: Case["source"];
  /** Tells sources of one kind apart, such as a rule's ID. */
  readonly key?: string;
  readonly name?: string;
}

export function isUserCase(entry: Case): entry is UserCase {
  return entry.userId !== null && userActions.some((action) => action === entry.action);
}

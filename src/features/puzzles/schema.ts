import { boolean, date, pgTable, primaryKey, smallint, text, timestamp } from "drizzle-orm/pg-core";

/** A member's first finished game of each puzzle. */
export const results = pgTable(
  "puzzle_results",
  {
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    kind: text("kind", { enum: ["wordle", "connections"] }).notNull(),
    date: date("date").notNull(),
    /** Whether the game was started on the puzzle's own day, and so counts toward a streak. */
    isDaily: boolean("is_daily").notNull(),
    won: boolean("won").notNull(),
    /** Guesses in Wordle, mistakes in Connections. */
    score: smallint("score").notNull(),
    finishedAt: timestamp("finished_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.guildId, table.kind, table.userId, table.date] })],
);

export type Result = Pick<typeof results.$inferSelect, "date" | "isDaily" | "won" | "score">;
export type PuzzleKind = (typeof results.$inferSelect)["kind"];

import { sql } from "drizzle-orm";
import { bigint, check, foreignKey, index, numeric, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";

// Shares and prices have four decimals, so their product fits in eight and no trade is ever rounded.
const quantity = { precision: 24, scale: 4 };
const money = { precision: 30, scale: 8 };

/** Deleting a portfolio deletes its holdings and trades. */
export const portfolios = pgTable(
  "stock_portfolios",
  {
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    /** The authoritative balance. It is never derived from the trades, which may be incomplete after an import. */
    cash: numeric("cash", money).notNull(),
    createdAt: timestamp("created_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [
    primaryKey({ columns: [table.guildId, table.userId] }),
    check("stock_portfolios_no_debt", sql`${table.cash} >= 0`),
  ],
);

const portfolioKey: [typeof portfolios.guildId, typeof portfolios.userId] = [portfolios.guildId, portfolios.userId];

export const holdings = pgTable(
  "stock_holdings",
  {
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    symbol: text("symbol").notNull(),
    shares: numeric("shares", quantity).notNull(),
    averageCost: numeric("average_cost", money).notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.guildId, table.userId, table.symbol] }),
    foreignKey({
      name: "stock_holdings_portfolio",
      columns: [table.guildId, table.userId],
      foreignColumns: portfolioKey,
    }).onDelete("cascade"),
    check("stock_holdings_no_shorting", sql`${table.shares} > 0`),
  ],
);

export const trades = pgTable(
  "stock_trades",
  {
    id: bigint("id", { mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    symbol: text("symbol").notNull(),
    /** A split records the shares that it added, which are negative for a reverse split, at a price of 0. */
    side: text("side", { enum: ["buy", "sell", "split"] }).notNull(),
    shares: numeric("shares", quantity).notNull(),
    price: numeric("price", quantity).notNull(),
    total: numeric("total", money).notNull(),
    /** The realized profit of a sale, if known. */
    profit: numeric("profit", money),
    createdAt: timestamp("created_at", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [
    index("stock_trades_by_user").on(table.guildId, table.userId, table.createdAt),
    foreignKey({
      name: "stock_trades_portfolio",
      columns: [table.guildId, table.userId],
      foreignColumns: portfolioKey,
    }).onDelete("cascade"),
  ],
);

export type Trade = typeof trades.$inferSelect;

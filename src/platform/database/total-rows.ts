import { sql } from "drizzle-orm";

/** Select it as a column to get the number of rows before `limit` applies, so that a page and its total take one query. */
export const totalRows = sql`count(*) over ()`.mapWith(Number);

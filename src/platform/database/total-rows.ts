import { sql } from "drizzle-orm";

/** As a column: how many rows match before the limit, so that a page and its list's length take one query. */
export const totalRows = sql`count(*) over ()`.mapWith(Number);

import { getTableColumns, is } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import * as ownSchema from "./schema.ts";

/** The tables with a `guild_id`, among the framework's own and those that these `schema.ts` modules export. */
export function findServerTables(schemas: readonly object[]): PgTable[] {
  return [ownSchema, ...schemas]
    .flatMap((schema): unknown[] => Object.values(schema))
    .filter((exported) => is(exported, PgTable))
    .filter((table) => Object.values(getTableColumns(table)).some(({ name }) => name === "guild_id"));
}

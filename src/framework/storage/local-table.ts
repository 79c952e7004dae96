import type { GuildContext } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import type { LocalSql } from "../services/local-sql.ts";
import { memoryValue } from "./memory.ts";

/**
 * Declares a SQLite table in the guild object, for local data that needs an index. Like a `localMap`, it survives
 * restarts and deploys but is not in backups. The definition runs each time the object wakes, so use `IF NOT EXISTS`.
 *
 * @example
 * const joins = localTable("CREATE TABLE IF NOT EXISTS greetings_joins (at INTEGER PRIMARY KEY, user_id TEXT)");
 * const rows = joins(ctx)<{ user_id: string }>("SELECT user_id FROM greetings_joins WHERE at > ?", since);
 */
export function localTable(definition: string): (ctx: Pick<GuildContext, "storage" | "localSql">) => LocalSql {
  for (const [, name = ""] of definition.matchAll(/create table (?:if not exists )?"?(\w+)/gi)) {
    recordDeclaration("local table", name.toLowerCase());
  }
  const getState = memoryValue(() => ({ isCreated: false }));
  return (ctx) => {
    const state = getState(ctx);
    if (!state.isCreated) ctx.localSql(definition);
    state.isCreated = true;
    return ctx.localSql;
  };
}

import type pg from "pg";
import { withDatabase } from "../database/connection.ts";
import { checkDatabase } from "../database/migrate.ts";
import { OperatorError } from "../operator-error.ts";
import { formatCount } from "./output.ts";
import { formatCommand, type Project, requireVariable } from "./project.ts";

/** Returns the database URL and, if it is known, the ID of the application that must own the database. */
export function getDatabaseTarget(project: Project): { url: string; applicationId: string | undefined } {
  const applicationId = project.variables.DISCORD_APPLICATION_ID && requireVariable(project, "DISCORD_APPLICATION_ID");
  return { url: requireVariable(project, "DATABASE_URL"), applicationId };
}

/** Connects to the database, but refuses one that belongs to another bot or has pending migrations. */
export function withMigratedDatabase<T>(project: Project, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const { url, ...options } = getDatabaseTarget(project);
  return withDatabase(url, async (client) => {
    const pending = await checkDatabase(client, options);
    if (pending.length === 0) return work(client);
    throw new OperatorError(
      `The database is missing ${formatCount(pending.length, "migration")}: ` +
        `${pending.map(({ name }) => name).join(", ")}.`,
      `Run ${formatCommand(project, "migrate")}.`,
    );
  });
}

export function assertMigrated(project: Project): Promise<void> {
  return withMigratedDatabase(project, async () => {});
}

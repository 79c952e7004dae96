import type pg from "pg";
import { withDatabase } from "../database/connection.ts";
import { type FeatureTables, listFeatureTables } from "../database/feature-migrations.ts";
import { checkDatabase } from "../database/migrate.ts";
import { OperatorError } from "../operator-error.ts";
import { formatCount } from "./output.ts";
import { formatCommand, type Project, requireVariable } from "./project.ts";

interface DatabaseTarget {
  url: string;
  /** The ID of the application that must own the database, if it is known. */
  applicationId: string | undefined;
  features: readonly FeatureTables[];
}

export function getDatabaseTarget(project: Project): DatabaseTarget {
  const applicationId = project.variables.DISCORD_APPLICATION_ID && requireVariable(project, "DISCORD_APPLICATION_ID");
  return {
    url: requireVariable(project, "DATABASE_URL"),
    applicationId,
    features: listFeatureTables(project.bot.features),
  };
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

import { describeDatabase, withDatabase } from "../../database/connection.ts";
import { checkDatabase, migrate } from "../../database/migrate.ts";
import { getDatabaseTarget } from "../database.ts";
import { detail, done, formatCount } from "../output.ts";
import type { Project } from "../project.ts";

export async function migrateDatabase(project: Project, { dryRun }: { dryRun?: boolean }): Promise<void> {
  const { url, ...options } = getDatabaseTarget(project);
  const names = await withDatabase(url, async (client) =>
    dryRun ? (await checkDatabase(client, options)).map(({ name }) => name) : migrate(client, options),
  );
  if (names.length === 0) return done(`${describeDatabase(url)} is up to date`);
  done(`${dryRun ? "Would apply" : "Applied"} ${formatCount(names.length, "migration")} to ${describeDatabase(url)}`);
  detail(names.join("\n"));
}

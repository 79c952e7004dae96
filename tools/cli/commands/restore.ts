import { readBackupFile } from "../../database/backup-file.ts";
import { describeDatabase, withDatabase } from "../../database/connection.ts";
import { restore } from "../../database/restore.ts";
import { getDatabaseTarget } from "../database.ts";
import { done, formatCount } from "../output.ts";
import type { Project } from "../project.ts";
import { requireConsent } from "../prompts.ts";
import { reloadAfter } from "./reload.ts";

export interface RestoreOptions {
  yes?: boolean;
  url?: string;
}

export async function restoreBackup(project: Project, file: string, options: RestoreOptions): Promise<void> {
  const { url, ...target } = getDatabaseTarget(project);
  const backup = await readBackupFile(file);
  if (!options.yes) {
    await requireConsent(
      `Replace all data in ${describeDatabase(url)} with the backup from ${backup.header.createdAt}?`,
    );
  }
  const { tables, rows } = await withDatabase(url, (client) => restore(client, backup, target));
  done(`Restored ${formatCount(rows, "row")} in ${formatCount(tables, "table")} to ${describeDatabase(url)}`);
  await reloadAfter("The data was restored", project, options);
}

import { existsSync } from "node:fs";
import { backUp } from "../../database/backup.ts";
import { writeBackupFile } from "../../database/backup-file.ts";
import { withDatabase } from "../../database/connection.ts";
import { OperatorError } from "../../operator-error.ts";
import { getDatabaseTarget } from "../database.ts";
import { done, formatCount, warn } from "../output.ts";
import type { Project } from "../project.ts";
import { findWorker } from "../worker.ts";

export async function backup(project: Project, file = buildDefaultName(project)): Promise<void> {
  const { url, ...options } = getDatabaseTarget(project);
  if (existsSync(file))
    throw new OperatorError(`${file} already exists.`, "Choose another name, or move the existing file.");
  await flushPendingWrites(project);
  const { tables, rows } = await writeBackupFile(file, (writeLine) =>
    withDatabase(url, (client) => backUp(client, writeLine, options)),
  );
  done(`Saved ${formatCount(rows, "row")} from ${formatCount(tables, "table")} to ${file} and verified the file`);
}

/** A reload flushes the counters and outboxes. A backup matters most when the Worker is down, so a failure only warns. */
async function flushPendingWrites(project: Project): Promise<void> {
  try {
    await (await findWorker(project))?.reload();
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    warn(`XP and other automatic changes from the last hour may be missing. ${error.message}`, error.fix);
  }
}

function buildDefaultName({ env }: Project): string {
  const time = new Date().toISOString().replace(/:|\.\d+/g, "");
  return `${["edgewise", env, time].filter(Boolean).join("-")}.backup.jsonl`;
}

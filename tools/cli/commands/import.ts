import { inTransaction } from "../../database/connection.ts";
import { OperatorError } from "../../operator-error.ts";
import { describeAbsence } from "../application.ts";
import { withMigratedDatabase } from "../database.ts";
import { readOldConfig } from "../import/config.ts";
import { copyDatabase } from "../import/database.ts";
import { mergeSettings, mergeVariables } from "../import/merge.ts";
import { detail, done, formatCount, step, warn } from "../output.ts";
import { formatCommand, type Project, saveVariables } from "../project.ts";
import { warnOfUncheckedRoles } from "../settings/values.ts";
import { findWorker } from "../worker.ts";
import { reloadAfter } from "./reload.ts";

export interface ImportOptions {
  config?: string;
  database?: string;
  schema: string;
  guild?: string;
  overwrite?: boolean;
  dryRun?: boolean;
  url?: string;
}

export async function importOldBot(project: Project, options: ImportOptions): Promise<void> {
  const { config, database } = options;
  if ((config === undefined) === (database === undefined)) {
    throw new OperatorError(
      "Choose exactly one source to import from.",
      "Pass either --config <folder> or --database <url>.",
    );
  }
  if (config !== undefined) await importConfig(project, config, options);
  if (database !== undefined) await importDatabase(project, database, options);
  if (options.dryRun) return done("This was a dry run, so nothing was changed");
  await reloadAfter("The import is complete", project, options);
}

async function importConfig(project: Project, directory: string, options: ImportOptions): Promise<void> {
  const { overwrite, dryRun } = options;
  const old = readOldConfig(project.bot, directory, project.variables);
  const guildId = options.guild ?? old.variables.DISCORD_GUILD_ID;
  if (!guildId)
    throw new OperatorError("The old bot's .env doesn't have a server ID.", "Pass the server's ID with --guild.");
  const variables = mergeVariables(project.variables, old.variables, overwrite);

  const settings = await withMigratedDatabase(project, (client) =>
    inTransaction(client, () => mergeSettings(project.bot, client, guildId, old.sections, { overwrite, dryRun })),
  );
  const hasNewVariables = variables.set.length > 0;
  // If the file exists, values from the shell apply to this run only. A new file must hold them all, because most of
  // the shell's variables are ignored once there is one.
  const toSave = Object.entries(variables.values).filter(
    ([name]) => project.text === undefined || variables.set.includes(name),
  );
  if (hasNewVariables && !dryRun) saveVariables(project, Object.fromEntries(toSave));

  const verb = dryRun ? "Would set" : "Set";
  done(`${verb} ${formatCount(settings.set.length, "setting")} for server ${guildId}`);
  if (settings.set.length > 0) detail(settings.set.join(", "));
  done(`${verb} ${formatCount(variables.set.length, "variable")} in ${project.file}`);
  if (hasNewVariables) detail(`${variables.set.join(", ")}\nRun ${formatCommand(project, "deploy")} to apply them.`);
  const kept = [...settings.kept, ...variables.kept];
  if (kept.length > 0)
    warn(`Kept the existing values of ${kept.join(", ")}.`, "Pass --overwrite to use the old bot's values instead.");
  if (old.notes.length > 0) step("Skipped or changed during the import");
  for (const note of old.notes) warn(note);
  if (settings.set.length > 0) warnOfUncheckedRoles(project);
  await warnIfAbsent(project, guildId);
}

async function importDatabase(project: Project, url: string, options: ImportOptions): Promise<void> {
  const { schema, guild, dryRun } = options;
  if (!dryRun) await flushRecentCases(project, options.url);
  const report = await withMigratedDatabase(project, (client) =>
    copyDatabase(project.bot, client, { url, schema, guildId: guild }, { dryRun, onProgress: detail }),
  );
  const copied = Object.entries(report.copied).map(([noun, amount]) => formatCount(amount, noun));
  done(`${dryRun ? "Would import" : "Imported"} ${copied.join(", ")}`);
  for (const note of report.notes) warn(note);
  if (guild) await warnIfAbsent(project, guild);
}

/** The imported cases are numbered after the highest one in Postgres, which doesn't have the newest until a reload. */
async function flushRecentCases(project: Project, workerUrl: string | undefined): Promise<void> {
  try {
    await (await findWorker(project, workerUrl))?.reload();
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    warn(`Cases from the last hour may get new numbers. ${error.message}`, error.fix);
  }
}

async function warnIfAbsent(project: Project, guildId: string): Promise<void> {
  const absence = await describeAbsence(project, guildId);
  if (absence) warn(`${absence.problem} The data imported for it has no effect yet.`, absence.fix);
}

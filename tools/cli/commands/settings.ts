import { inTransaction } from "../../database/connection.ts";
import { OperatorError } from "../../operator-error.ts";
import { describeAbsence } from "../application.ts";
import { hasFeature } from "../bot.ts";
import { assertMigrated, withMigratedDatabase } from "../database.ts";
import { detail, done, formatCount, toTerminalText, warn, warnOnStderr } from "../output.ts";
import type { Project } from "../project.ts";
import { formatDocument, openDocument, readDocument } from "../settings/document.ts";
import { readSections, writeSections } from "../settings/store.ts";
import { parseWithoutServer, toStoredSections, warnOfUncheckedRoles } from "../settings/values.ts";
import { writeTextFile } from "../text-file.ts";
import { type DeployedWorker, findWorker, requireWorker } from "../worker.ts";
import { reloadAfter } from "./reload.ts";

export interface SettingsOptions {
  guild: string;
  url?: string;
}

export async function exportSettings(
  project: Project,
  file: string | undefined,
  { guild, url }: SettingsOptions,
): Promise<void> {
  const sections = await withMigratedDatabase(project, (client) => readSections(client, guild));
  const rules = hasFeature(project, "rules") ? await (await requireWorker(project, url)).fetchRules(guild) : undefined;
  const absence = await describeAbsence(project, guild);
  // An empty export would overwrite the file, and applying it later would reset every setting.
  if (absence && Object.keys(sections).length === 0 && !rules?.length) {
    throw new OperatorError(`${absence.problem} It has no saved settings, so nothing was exported.`, absence.fix);
  }
  if (absence) warnOnStderr(`${absence.problem} Exporting the settings that are still stored for it.`);
  const text = formatDocument(project.bot, { sections, rules });
  if (file === undefined) return void process.stdout.write(text);
  writeTextFile(file, text);
  done(`Saved the settings${rules ? ` and ${formatCount(rules.length, "rule")}` : ""} to ${file}`);
}

export async function applySettings(project: Project, name: string, options: SettingsOptions): Promise<void> {
  const { guild, url } = options;
  const file = openDocument(name);
  const { sections: written, rules: writtenRules } = readDocument(project.bot, file);
  const rules = hasFeature(project, "rules") ? writtenRules : undefined;
  if (!rules && writtenRules?.length) {
    throw new OperatorError(
      `${name} contains rules, but the bot doesn't have the "rules" feature.`,
      "Delete the rules from the file, or add the feature to edgewise.config.ts and deploy.",
    );
  }
  await assertMigrated(project);
  const absence = await describeAbsence(project, guild);
  if (absence && rules?.length) {
    throw new OperatorError(`${absence.problem} The rules can't be validated, so nothing was changed.`, absence.fix);
  }
  const worker = absence ? undefined : await (rules ? requireWorker : findWorker)(project, url);
  // The route that checks roles and channels belongs to the config feature.
  const checker = hasFeature(project, "config") ? worker : undefined;
  const { readings, roleWarnings } = checker
    ? await checker.readSettings(guild, written)
    : { readings: await parseWithoutServer(project.bot, written), roleWarnings: [] };
  const { sections, warnings } = toStoredSections(file, written, readings);

  // Apply the rules first, so that an invalid rule leaves the settings unchanged.
  if (worker && rules) await applyRules(worker, guild, rules);
  const changed = await withMigratedDatabase(project, (client) =>
    inTransaction(client, () => writeSections(project.bot, client, guild, sections)),
  );
  if (absence) {
    const skipped = rules ? " The server's rules weren't changed." : "";
    return warn(`${absence.problem} The settings were saved, but have no effect yet.${skipped}`, absence.fix);
  }
  done(changed.length > 0 ? `Updated ${changed.join(", ")}` : "The settings already match the file");
  for (const warning of [...warnings, ...roleWarnings.map(toTerminalText)]) warn(warning);
  if (!checker) warnOfUncheckedRoles(project);
  await reloadAfter("The settings were saved", project, options);
}

async function applyRules(worker: DeployedWorker, guildId: string, rules: readonly object[]): Promise<void> {
  const { warnings, ...changes } = await worker.replaceRules(guildId, rules);
  done(`The server now has ${formatCount(rules.length, "rule")}`);
  for (const [change, names] of Object.entries(changes))
    if (names.length > 0) detail(toTerminalText(`${change}: ${names.join(", ")}`));
  for (const warning of warnings) warn(toTerminalText(warning));
}

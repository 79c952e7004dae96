import { parseWrittenValues, type ValueProblem, type WrittenValues } from "edgewise/settings";
import type { Bot } from "../../../src/framework/services/bot.ts";
import { OperatorError } from "../../operator-error.ts";
import { toTerminalText, warn } from "../output.ts";
import { formatCommand, type Project } from "../project.ts";
import type { TomlFile } from "../toml.ts";
import { listSections, type Sections, SWITCHES } from "./store.ts";

/** The result of parsing each section, by ID. */
export type ParsedSections = Record<string, WrittenValues>;

/** For a bot that is not in the server yet. It can parse everything except the names of roles and channels. */
export async function parseWithoutServer(bot: Bot, written: Sections): Promise<ParsedSections> {
  const readings: ParsedSections = {};
  for (const { id, schema } of listSections(bot)) {
    if (written[id]) readings[id] = await parseWrittenValues(schema, written[id]);
  }
  return readings;
}

/** Returns the sections in their stored form, or throws an error that gives the line of every invalid value. */
export function toStoredSections(
  file: TomlFile,
  written: Sections,
  readings: ParsedSections,
): { sections: Sections; warnings: string[] } {
  const describe = (kind: "errors" | "warnings"): string[] =>
    Object.entries(readings).flatMap(([id, reading]) =>
      reading[kind].map(({ path, message }: ValueProblem) =>
        file.describe(["settings", id, ...path], toTerminalText(message)),
      ),
    );
  const errors = describe("errors");
  if (errors.length > 0)
    throw new OperatorError(errors.join("\n  "), "Fix the file and try again. Nothing was changed.");
  const unread = Object.keys(written).find((id) => id !== SWITCHES && !readings[id]);
  if (unread)
    throw file.createError(
      ["settings", unread],
      "isn't supported by the deployed Worker",
      "Run `npx edgewise deploy` first.",
    );
  const stored = Object.entries(written).map(([id, values]) => [id, readings[id]?.values ?? values]);
  return { sections: Object.fromEntries(stored), warnings: describe("warnings") };
}

export function warnOfUncheckedRoles(project: Project): void {
  warn(
    "The roles and channels in these settings haven't been checked.",
    `Once the bot is deployed, run ${formatCommand(project, "doctor")} to check them.`,
  );
}

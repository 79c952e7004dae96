import type { APIEmbedField } from "discord-api-types/v10";
import type { FileToSend, Translate } from "edgewise";

/** Few enough that a field of mentions with names stays within Discord's 1,024 characters. */
const maxShown = 10;

/** A labeled part of a preview or report, such as the users who were skipped for one reason. */
export interface Section {
  readonly title: string;
  readonly items: readonly ListItem[];
}

export interface ListItem {
  /** For the embed, in markdown. */
  readonly shown: string;
  /** For the attached file, in plain text. */
  readonly plain: string;
}

/** Builds a field for each section that has items. If any is too long to show, a file lists everything. */
export function buildSections(
  t: Translate,
  fileName: string,
  sections: readonly Section[],
): { fields: APIEmbedField[]; files: FileToSend[] } {
  const filled = sections.filter(({ items }) => items.length > 0);
  const fields = filled.map(({ title, items }) => {
    const lines = items.slice(0, maxShown).map(({ shown }) => shown);
    if (items.length > maxShown)
      lines.push(t("…and {count} more in the attached file", { count: items.length - maxShown }));
    return { name: `${title} (${items.length.toLocaleString(t.locale)})`, value: lines.join("\n") };
  });
  if (filled.every(({ items }) => items.length <= maxShown)) return { fields, files: [] };
  const data = filled.map(({ title, items }) => [`# ${title}`, ...items.map(({ plain }) => plain)].join("\n"));
  return { fields, files: [{ name: fileName, data: `${data.join("\n\n")}\n`, contentType: "text/plain" }] };
}

/** Joins the lines of a report, and marks the warnings. Missing ones are left out. */
export function formatReport(summary: string, ...warnings: (string | false | undefined)[]): string {
  return [summary, ...warnings.flatMap((warning) => (warning ? `⚠️ ${warning}` : []))].join("\n");
}

export function formatEarlyStop(t: Translate, problem: string | undefined): string | undefined {
  return problem && t("I had to stop early. {problem}", { problem });
}

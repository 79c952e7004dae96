import { type TranslateOptions, updateTranslations } from "../../languages/feature.ts";
import { OperatorError } from "../../operator-error.ts";
import { detail, done, formatCount, warn } from "../output.ts";

export async function translateFeature(folder: string, options: TranslateOptions): Promise<void> {
  const reports = await updateTranslations(folder, options);
  for (const { file, problems } of reports) {
    if (problems.length === 0) done(`${file} is complete`);
    else warn(`${file} has ${formatCount(problems.length, "problem")}`);
    for (const problem of problems) detail(options.check ? problem : problem.replace(/^Unused/, "Removed the unused"));
  }
  if (options.check && reports.some(({ problems }) => problems.length > 0)) {
    throw new OperatorError(
      "The translations don't match the English.",
      `Run \`npx edgewise translate ${folder}\`, then fill in or correct the entries that it lists.`,
    );
  }
  if (!options.locale || options.check) return;
  detail(`
Add \`translations\` to the feature's manifest, if it isn't there yet:
  import { translations } from "./translations/index.ts";`);
}

import { buildRegistrationsByScope } from "edgewise/commands";
import { isAvailable } from "edgewise/settings";
import { parseConfig } from "../../src/platform/config.ts";
import { parseVariables } from "../../src/platform/variables.ts";
import { type FeatureTables, listFeatureTables } from "../database/feature-migrations.ts";
import type { LoadedConfig } from "./load.ts";

export interface SummaryOptions {
  /** The Worker's variables, which decide which features are available. */
  readonly variables: Readonly<Record<string, string | undefined>>;
}

export interface FeatureSummary {
  readonly id: string;
  readonly title: string;
  readonly settings: readonly { readonly id: string; readonly title: string }[];
}

/** What the sandbox needs to know about a bot. It is plain data, so it can come from another process. */
export interface BotSummary {
  readonly features: readonly FeatureSummary[];
  readonly tables: readonly FeatureTables[];
  readonly commands: ReturnType<typeof buildRegistrationsByScope>;
  /** The files that the bot was loaded from. */
  readonly files: readonly string[];
}

export function summarizeBot({ bot, files }: LoadedConfig, { variables }: SummaryOptions): BotSummary {
  const { problems } = parseVariables(bot.variables, variables);
  // A test may break the variables on purpose, and still needs registered commands.
  const config = problems.length === 0 && parseConfig(variables, bot.variables);
  return {
    features: bot.features.map(({ id, title, settings = [] }) => ({
      id,
      title,
      settings: settings.map((section) => ({ id: section.id, title: section.title })),
    })),
    tables: listFeatureTables(bot.features),
    commands: buildRegistrationsByScope(bot.features.filter((feature) => !config || isAvailable(feature, config))),
    files,
  };
}

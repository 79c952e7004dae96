import { hash } from "node:crypto";
import { buildRegistrationsByScope } from "edgewise/commands";
import { isAvailable } from "edgewise/settings";
import { parseConfig } from "../../src/platform/config.ts";
import { parseVariables } from "../../src/platform/variables.ts";
import { type FeatureTables, listFeatureTables } from "../database/feature-migrations.ts";
import type { LoadedConfig } from "./load.ts";

export interface SummaryOptions {
  /** The Worker's variables, which decide which features are available. */
  readonly variables: Readonly<Record<string, string | undefined>>;
  /** The variables in .dev.vars. Only those of the operator's own features are used, since the rest have mocks. */
  readonly operatorVariables?: Readonly<Record<string, string>>;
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
  /** Values for the variables of the operator's own features. */
  readonly ownVariables: Readonly<Record<string, string>>;
  /** A sentence for each variable that is missing or invalid. */
  readonly variableProblems: readonly string[];
  /** The files that the bot was loaded from. */
  readonly files: readonly string[];
}

export function summarizeBot(loaded: LoadedConfig, options: SummaryOptions): BotSummary {
  const { bot, files } = loaded;
  const ownVariables = pickOwnVariables(loaded, options);
  const variables = { ...options.variables, ...ownVariables };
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
    ownVariables,
    variableProblems: problems,
    files,
  };
}

function pickOwnVariables({ bot, ownVariables }: LoadedConfig, options: SummaryOptions): Record<string, string> {
  const { variables, operatorVariables = {} } = options;
  const picked: Record<string, string> = {};
  for (const name of ownVariables) {
    const { generate } = bot.variables[name] ?? {};
    const isGenerated = typeof generate === "function" ? generate({ ...variables, ...operatorVariables }) : generate;
    if (operatorVariables[name]) picked[name] = operatorVariables[name];
    // Deriving the secret from one of the sandbox's own keeps it the same after a reload.
    else if (isGenerated && !(name in variables)) picked[name] = hash("sha256", `${variables.OPERATOR_TOKEN}/${name}`);
  }
  return picked;
}

import { coreVariables } from "../platform/config.ts";
import { findServerTables } from "../platform/database/server-tables.lazy.ts";
import { buildRoutes } from "./commands/route.ts";
import { auditLogJob } from "./events/audit-log/job.ts";
import type { Feature } from "./feature.ts";
import {
  assertFeatureList,
  assertRequirementsListed,
  assertUniqueTopLevelCommands,
  frameworkId,
  indexByName,
} from "./feature-checks.ts";
import { reopenForm } from "./forms/form.ts";
import { readReports, reportServer, reportTick } from "./health/reports.ts";
import { addRemovedServer, forgetRemovedServer, listRemovedServers } from "./removal/registry.ts";
import { endThinking } from "./replies/deferral.ts";
import { directMessageProcedures } from "./replies/dm-limits.ts";
import { reveal, revealForm } from "./replies/reveal.ts";
import type { Bot } from "./services/bot.ts";
import { verifyTranslations } from "./text/languages.ts";

const framework: Feature = {
  id: frameworkId,
  title: "Edgewise",
  description: "The framework's own buttons and jobs",
  alwaysOn: true,
  verify: ({ features }) => verifyTranslations(features),
  variables: { declarations: coreVariables },
  sharedProcedures: [
    readReports,
    reportServer,
    reportTick,
    listRemovedServers,
    addRemovedServer,
    forgetRemovedServer,
    ...directMessageProcedures,
  ],
  components: [reopenForm, reveal, revealForm],
  jobs: [auditLogJob, endThinking],
};

/** What `edgewise.config.ts` says about the bot. */
interface BotOptions {
  /** In the order that `/help`, `/config` and `/setup` show them. */
  readonly features: readonly Feature[];
}

/**
 * Builds a bot from its features, and throws a `DefinitionError` if they don't fit together.
 *
 * @example
 * // edgewise.config.ts
 * export default defineBot({ features: [...builtInFeatures, myFeature] });
 */
export function defineBot({ features }: BotOptions): Bot {
  const bot = createBot(features);
  assertRequirementsListed(features);
  return bot;
}

/** Like `defineBot`, but ignores `requires`. `schemas` are for features that don't list their own `schema`. */
export function createBot(features: readonly Feature[], schemas: readonly object[] = []): Bot {
  assertFeatureList(features);
  const all = [framework, ...features];
  assertUniqueTopLevelCommands(all);
  const listComponents = (feature: Feature) => feature.components?.map((component) => ({ component, feature }));
  const listSections = (feature: Feature) => feature.settings?.map((section) => ({ section, feature }));
  const listVariables = ({ variables }: Feature) => Object.entries(variables?.declarations ?? {});
  const getName = ({ name }: { name: string }): string => name;
  const bot: Bot = {
    features,
    commands: indexByName("command", all, buildRoutes, getName),
    components: indexByName("component", all, listComponents, ({ component }) => component.name),
    sections: indexByName("settings section", all, listSections, ({ section }) => section.id),
    jobs: indexByName("job", all, ({ jobs }) => jobs, getName),
    procedures: indexByName("procedure", all, ({ procedures }) => procedures, getName),
    sharedProcedures: indexByName("shared procedure", all, ({ sharedProcedures }) => sharedProcedures, getName),
    variables: Object.fromEntries(indexByName("variable", all, listVariables, ([name]) => name).values()),
    hooks: all.flatMap((feature) => feature.hooks ?? []),
    get serverTables(): Bot["serverTables"] {
      return findServerTables([...schemas, ...all.flatMap((feature) => feature.schema ?? [])]);
    },
  };
  for (const feature of all) feature.verify?.(bot);
  return bot;
}

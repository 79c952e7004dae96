import { coreVariables } from "../platform/config.ts";
import { findServerTables } from "../platform/database/server-tables.lazy.ts";
import { buildRoutes } from "./commands/route.ts";
import { auditLogJob } from "./events/audit-log/job.ts";
import type { Feature } from "./feature.ts";
import { reopenForm } from "./forms/form.ts";
import { readReports, reportServer, reportTick } from "./health/reports.ts";
import { addRemovedServer, forgetRemovedServer, listRemovedServers } from "./removal/registry.ts";
import { endThinking } from "./replies/deferral.ts";
import { directMessageProcedures } from "./replies/dm-limits.ts";
import { reveal, revealForm } from "./replies/reveal.ts";
import type { Bot } from "./services/bot.ts";

const framework: Feature = {
  id: "framework",
  title: "Edgewise",
  description: "The framework's own buttons and jobs",
  alwaysOn: true,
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
 * Builds a bot from its features, and throws if a name is declared twice.
 *
 * @example
 * // edgewise.config.ts
 * export default defineBot({ features: [...builtInFeatures, myFeature] });
 */
export function defineBot({ features }: BotOptions): Bot {
  return createBot(features);
}

/** Like `defineBot`. `schemas` are for features that don't list their own `schema`. */
export function createBot(features: readonly Feature[], schemas: readonly object[] = []): Bot {
  const all = [framework, ...features];
  const components = all.flatMap((feature) => (feature.components ?? []).map((component) => ({ component, feature })));
  const sections = all.flatMap((feature) => (feature.settings ?? []).map((section) => ({ section, feature })));
  const jobs = all.flatMap((feature) => feature.jobs ?? []);
  const procedures = all.flatMap((feature) => feature.procedures ?? []);
  const shared = all.flatMap((feature) => feature.sharedProcedures ?? []);
  const variables = all.flatMap((feature) => Object.entries(feature.variables?.declarations ?? {}));
  indexBy("feature", all, ({ id }) => id);
  indexBy("variable", variables, ([name]) => name);
  return {
    features,
    commands: indexBy("command", all.flatMap(buildRoutes), ({ name }) => name),
    components: indexBy("component", components, ({ component }) => component.name),
    sections: indexBy("settings section", sections, ({ section }) => section.id),
    jobs: indexBy("job", jobs, ({ name }) => name),
    procedures: indexBy("procedure", procedures, ({ name }) => name),
    sharedProcedures: indexBy("shared procedure", shared, ({ name }) => name),
    variables: Object.fromEntries(variables),
    hooks: all.flatMap((feature) => feature.hooks ?? []),
    get serverTables(): Bot["serverTables"] {
      return findServerTables([...schemas, ...all.flatMap((feature) => feature.schema ?? [])]);
    },
  };
}

function indexBy<T>(kind: string, items: readonly T[], getName: (item: T) => string): Map<string, T> {
  const index = new Map<string, T>();
  for (const item of items) {
    if (index.has(getName(item))) throw new Error(`The ${kind} "${getName(item)}" is declared twice`);
    index.set(getName(item), item);
  }
  return index;
}

import type { PgTable } from "drizzle-orm/pg-core";
import { findServerTables } from "../platform/database/server-rows.ts";
import type { Hooks } from "./commands/command.ts";
import { buildRoutes, type Route } from "./commands/route.ts";
import type { Component } from "./components/component.ts";
import type { Feature } from "./feature.ts";
import { reopenForm } from "./forms/form.ts";
import { readReports, reportServer, reportTick } from "./health/reports.ts";
import type { Job } from "./jobs/job.ts";
import { addRemovedServer, forgetRemovedServer, listRemovedServers } from "./removal/registry.ts";
import { endThinking } from "./replies/deferral.ts";
import { directMessageProcedures } from "./replies/dm-limits.ts";
import { reveal, revealForm } from "./replies/reveal.ts";
import type { Procedure } from "./requests/procedure.ts";
import type { SharedProcedure } from "./requests/shared-procedure.ts";
import type { SettingsSection } from "./settings/section.ts";

/** Everything that the features declare, by name. */
export interface Bot {
  readonly features: readonly Feature[];
  /** By qualified name. */
  readonly commands: ReadonlyMap<string, Route>;
  readonly components: ReadonlyMap<string, { readonly component: Component; readonly feature: Feature }>;
  readonly sections: ReadonlyMap<string, { readonly section: SettingsSection; readonly feature: Feature }>;
  readonly jobs: ReadonlyMap<string, Job>;
  readonly procedures: ReadonlyMap<string, Procedure>;
  readonly sharedProcedures: ReadonlyMap<string, SharedProcedure>;
  readonly hooks: readonly Hooks[];
  /** The tables whose rows each belong to one server. */
  readonly serverTables: readonly PgTable[];
}

const framework: Feature = {
  id: "framework",
  title: "Edgewise",
  description: "The framework's own buttons and jobs",
  alwaysOn: true,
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
  jobs: [endThinking],
};

/** `schemas` are the features' `schema.ts` modules. */
export function createBot(features: readonly Feature[], schemas: readonly object[] = []): Bot {
  const all = [framework, ...features];
  const components = all.flatMap((feature) => (feature.components ?? []).map((component) => ({ component, feature })));
  const sections = all.flatMap((feature) => (feature.settings ?? []).map((section) => ({ section, feature })));
  const jobs = all.flatMap((feature) => feature.jobs ?? []);
  const procedures = all.flatMap((feature) => feature.procedures ?? []);
  const shared = all.flatMap((feature) => feature.sharedProcedures ?? []);
  indexBy("feature", all, ({ id }) => id);
  return {
    features,
    commands: indexBy("command", all.flatMap(buildRoutes), ({ name }) => name),
    components: indexBy("component", components, ({ component }) => component.name),
    sections: indexBy("settings section", sections, ({ section }) => section.id),
    jobs: indexBy("job", jobs, ({ name }) => name),
    procedures: indexBy("procedure", procedures, ({ name }) => name),
    sharedProcedures: indexBy("shared procedure", shared, ({ name }) => name),
    hooks: all.flatMap((feature) => feature.hooks ?? []),
    serverTables: findServerTables(schemas),
  };
}

function indexBy<T>(kind: string, items: readonly T[], nameOf: (item: T) => string): Map<string, T> {
  const index = new Map<string, T>();
  for (const item of items) {
    if (index.has(nameOf(item))) throw new Error(`The ${kind} "${nameOf(item)}" is declared twice`);
    index.set(nameOf(item), item);
  }
  return index;
}

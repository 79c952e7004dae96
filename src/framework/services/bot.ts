import type { PgTable } from "drizzle-orm/pg-core";
import type { VariableDeclarations } from "../../platform/variables.ts";
import type { Hooks } from "../commands/command.ts";
import type { Route } from "../commands/route.ts";
import type { Component } from "../components/component.ts";
import type { Feature } from "../feature.ts";
import type { Job } from "../jobs/job.ts";
import type { Procedure } from "../requests/procedure.ts";
import type { SharedProcedure } from "../requests/shared-procedure.ts";
import type { SettingsSection } from "../settings/section.ts";

/** Everything that the features declare, indexed by name. */
export interface Bot {
  readonly features: readonly Feature[];
  /** By qualified name. */
  readonly commands: ReadonlyMap<string, Route>;
  readonly components: ReadonlyMap<string, { readonly component: Component; readonly feature: Feature }>;
  readonly sections: ReadonlyMap<string, { readonly section: SettingsSection; readonly feature: Feature }>;
  readonly jobs: ReadonlyMap<string, Job>;
  readonly procedures: ReadonlyMap<string, Procedure>;
  readonly sharedProcedures: ReadonlyMap<string, SharedProcedure>;
  /** The core variables, followed by those of each feature. */
  readonly variables: VariableDeclarations;
  readonly hooks: readonly Hooks[];
  /** The tables that have a `guild_id` column. */
  readonly serverTables: readonly PgTable[];
}

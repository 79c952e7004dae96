import type { Feature } from "edgewise";
import { buildRegistrationsByScope, isBuiltInCommand } from "edgewise/commands";
import { isAvailable } from "edgewise/settings";
import type { Registration } from "../../src/framework/commands/registration.ts";
import { parseConfig } from "../../src/platform/config.ts";
import { assertValid, type Project } from "./project.ts";

/** Lists the features whose variables are configured. */
export function listAvailableFeatures(project: Project): Feature[] {
  assertValid(project);
  const config = parseConfig(project.variables, project.bot.variables);
  return project.bot.features.filter((feature) => isAvailable(feature, config));
}

/** Builds the registrations for the global commands, and for those that only the home server has. */
export function listAvailableCommands(project: Project): { shared: Registration[]; home: Registration[] } {
  return buildRegistrationsByScope(listAvailableFeatures(project));
}

export function isHomeCommand({ bot }: Project, { name }: { name: string }): boolean {
  return isBuiltInCommand({ features: bot.features.filter(({ homeOnly }) => homeOnly) }, name);
}

export function hasFeature({ bot }: Pick<Project, "bot">, id: string): boolean {
  return bot.features.some((feature) => feature.id === id);
}

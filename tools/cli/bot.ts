import type { Feature } from "edgewise";
import { buildRegistrationsByScope, isBuiltInCommand } from "edgewise/commands";
import { isAvailable } from "edgewise/settings";
import { bot } from "../../src/bot.ts";
import { features } from "../../src/features/index.ts";
import type { Registration } from "../../src/framework/commands/registration.ts";
import { parseConfig } from "../../src/platform/config.ts";
import { assertValid, type Project } from "./project.ts";

/** Lists the features whose variables are configured. */
export function listAvailableFeatures(project: Project): Feature[] {
  assertValid(project);
  const config = parseConfig(project.variables, bot.variables);
  return features.filter((feature) => isAvailable(feature, config));
}

/** Builds the registrations for the global commands, and for those that only the home server has. */
export function listAvailableCommands(project: Project): { shared: Registration[]; home: Registration[] } {
  return buildRegistrationsByScope(listAvailableFeatures(project));
}

export function isHomeCommand({ name }: { name: string }): boolean {
  return isBuiltInCommand({ features: features.filter(({ homeOnly }) => homeOnly) }, name);
}

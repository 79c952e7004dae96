import { type Config, isUndeclared } from "../../platform/config.ts";
import type { VariableDeclarations, VariableValues } from "../../platform/variables.ts";
import { recordDeclaration } from "../declarations.ts";

/** A feature's variables, as returned by `defineVariables`. */
export interface FeatureVariables<Declarations extends VariableDeclarations = VariableDeclarations> {
  readonly declarations: Declarations;
  /** Returns the values, which were validated at start-up. */
  read(config: Config): VariableValues<Declarations>;
}

/**
 * Declares the variables that the operator sets for a feature. List the result under `variables` in the feature's
 * manifest. They are then validated at start-up, uploaded by the CLI and included in the generated reference.
 *
 * @example
 * export const weatherVariables = defineVariables({
 *   WEATHER_API_KEY: { description: "A key from example.com", schema: variableType.text.optional(), secret: true },
 * });
 *
 * const { WEATHER_API_KEY } = weatherVariables.read(ctx.config); // string | undefined
 */
export function defineVariables<Declarations extends VariableDeclarations>(
  declarations: Declarations,
): FeatureVariables<Declarations> {
  for (const name of Object.keys(declarations)) recordDeclaration("variable", name);
  const [firstName] = Object.keys(declarations);
  return {
    declarations,
    read(config) {
      if (firstName !== undefined && isUndeclared(config, firstName)) {
        throw new Error(`The variable "${firstName}" is not listed under \`variables\` in any feature's manifest`);
      }
      return config as Config & VariableValues<Declarations>;
    },
  };
}

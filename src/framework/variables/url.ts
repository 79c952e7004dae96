import type * as z from "zod";
import { type Variable, variableType } from "../../platform/variables.ts";

/** Declares the URL of an outside service, for `defineVariables`. Operators can point it at a proxy or a mock. */
export function urlVariable(
  description: string,
  defaultUrl: string,
): Variable & { readonly schema: z.ZodType<string> } {
  return { description, schema: variableType.url.default(defaultUrl) };
}

import { keyVariables } from "../../src/features/ai/config.ts";
import type { Overrides } from "../sandbox/index.ts";
import type { Project } from "./project.ts";

/**
 * Returns the operator's AI variables to use instead of the mock's, if they set any for this bot. A key that is only in
 * the shell is probably meant for other work, so it counts only if `AI_CONFIG` is set too.
 */
export function findRealAiVariables({ text, variables }: Pick<Project, "text" | "variables">): Overrides | undefined {
  const isIntended = variables.AI_CONFIG || (text !== undefined && keyVariables.some((name) => variables[name]));
  if (!isIntended) return undefined;
  return Object.fromEntries(
    [...keyVariables, "AI_CONFIG", "BRAVE_API_KEY", "SEARXNG_URL"].map((name) => [name, variables[name]]),
  );
}

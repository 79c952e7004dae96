import { keyVariables } from "../../src/features/ai/config.ts";
import type { Overrides } from "../sandbox/index.ts";
import type { Project } from "./project.ts";

/**
 * The operator's AI variables in place of the stand-in's, if they set any for this bot. A key that is only in the
 * shell is likely there for other work, and counts only beside `AI_CONFIG`.
 */
export function realAiVariables({ text, variables }: Pick<Project, "text" | "variables">): Overrides | undefined {
  const isMeant = variables.AI_CONFIG || (text !== undefined && keyVariables.some((name) => variables[name]));
  if (!isMeant) return undefined;
  return Object.fromEntries(
    [...keyVariables, "AI_CONFIG", "BRAVE_API_KEY", "SEARXNG_URL"].map((name) => [name, variables[name]]),
  );
}

import { coreVariables } from "../../src/platform/config.ts";
import { locateDatabase } from "../../src/platform/regions.ts";
import { done, warn } from "./output.ts";
import type { Project } from "./project.ts";

/** Prints where the Worker will create its objects, and warns if that is a poor choice. */
export function checkRegions({ variables, file }: Project): void {
  const database = locateDatabase(variables.DATABASE_URL);
  if (!database) return;
  const { region, nearest } = database;
  const location = coreVariables.OBJECT_LOCATION.schema.safeParse(variables.OBJECT_LOCATION).data ?? nearest;
  if ((location === "sam" ? "enam" : location) === nearest) {
    done(`Region: new Durable Objects will be created in ${location}, near the database in ${region}`);
  } else {
    warn(
      `Region: OBJECT_LOCATION is ${location} but the database is in ${region}, so every query is slower.`,
      `Set it to ${nearest} in ${file}, or use a Neon project near ${location}. Existing Durable Objects won't move.`,
    );
  }
  if (location === "apac" && variables.GEMINI_API_KEY) {
    warn(
      "Region: in apac, Cloudflare may create Durable Objects in Hong Kong, where Gemini isn't available.",
      "Use another AI provider, or set OBJECT_LOCATION=oc before the first deploy.",
    );
  }
}

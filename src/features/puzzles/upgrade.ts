import { job, snowflake } from "edgewise";
import * as z from "zod";
import { results } from "./schema.ts";
import { saveResults } from "./store.ts";

/** Release 8d577c1 scheduled this job for results that it could not write to Postgres. Nothing schedules it now. */
export const saveResultsJob = job({
  name: "puzzles.save",
  payload: z.object({
    kind: z.enum(results.kind.enumValues),
    players: z.array(snowflake),
    result: z.object({ date: z.string(), isDaily: z.boolean(), won: z.boolean(), score: z.number() }),
  }),
  run: saveResults,
});

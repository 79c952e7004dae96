import * as z from "zod";
import { discardMessage, job, snowflake } from "../../../framework/index.ts";

export const removeHintJob = job({
  name: "wordle.remove-hint",
  payload: z.object({ channelId: snowflake, id: snowflake }),
  key: ({ id }) => id,
  retry: { alertAfter: false },
  run: discardMessage,
});

import { job, snowflake } from "edgewise";
import { discardMessage } from "edgewise/messages";
import * as z from "zod";

export const removeHintJob = job({
  name: "wordle.remove-hint",
  payload: z.object({ channelId: snowflake, id: snowflake }),
  key: ({ id }) => id,
  retry: { alertAfter: false },
  run: discardMessage,
});

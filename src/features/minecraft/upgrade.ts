import { job, localMap } from "edgewise";
import * as z from "zod";

// The first release copied the restrictions into the guild object by hand, and refilled that copy with an hourly job.

export const formerRestrictions = localMap<number>("minecraft.restricted");

/** Does nothing, so that a timer which is still armed for it ends cleanly. */
export const retiredRecallJob = job({
  name: "minecraft.recall-restrictions",
  payload: z.unknown(),
  runsWhileBlocked: true,
  run() {},
});

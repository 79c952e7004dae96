import * as z from "zod";
import { type HasStorage, job, localMap } from "../../framework/index.ts";

// The first release copied the restrictions into the guild object by hand, and refilled that copy with an hourly job.

const formerRestrictions = localMap<number>("minecraft.restricted");

export function deleteFormerRestrictions(ctx: HasStorage): void {
  for (const [userId] of formerRestrictions.entries(ctx)) formerRestrictions.delete(ctx, userId);
}

/** Does nothing, so that a timer which is still armed for it ends cleanly. */
export const retiredRecallJob = job({
  name: "minecraft.recall-restrictions",
  payload: z.unknown(),
  runsWhileBlocked: true,
  run() {},
});

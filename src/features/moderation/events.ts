import * as z from "zod";
import { type EventHandlers, job, snowflake } from "../../framework/index.ts";
import { review } from "./jobs.ts";
import { listTempbannedUsers } from "./store.ts";

/** Each is a call to a timer, of which a run may make 1,000. */
const usersPerRun = 200;

/** Has every tempban of the server looked at, for when events were missed. */
export const reviewAll = job({
  name: "moderation.review-all",
  payload: z.object({ after: snowflake.optional() }),
  async run(ctx, { after }): Promise<void> {
    const userIds = await listTempbannedUsers(ctx, after ?? "", usersPerRun);
    await Promise.all(userIds.map((userId) => review.schedule(ctx, { userId })));
    if (userIds.length === usersPerRun) await reviewAll.schedule(ctx, { after: userIds.at(-1) });
  },
});

/**
 * An event proves nothing: it may be the bot's own doing, and may come long after a newer tempban.
 * So it only prompts a review, which asks Discord how things stand now.
 */
export const events: EventHandlers = {
  banAdd: (ctx, { user }) => review.schedule(ctx, { userId: user.id }),
  banRemove: (ctx, { user }) => review.schedule(ctx, { userId: user.id }),
  catchUp: (ctx) => reviewAll.schedule(ctx, {}),
};

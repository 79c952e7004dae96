import type { EventHandlers } from "edgewise";
import { review, reviewAll } from "./jobs.ts";

/**
 * A ban event may come from the bot's own action, or arrive long after a newer tempban. So it only triggers a review,
 * which fetches the current state from Discord.
 */
export const events: EventHandlers = {
  banAdd: (ctx, { user }) => review.schedule(ctx, { userId: user.id }),
  banRemove: (ctx, { user }) => review.schedule(ctx, { userId: user.id }),
  catchUp: (ctx) => reviewAll.schedule(ctx, {}),
};

import type { EventHandlers } from "edgewise";
import { recordOutsideAction } from "./audit/record.ts";
import { reviewAll, reviewIfOpen } from "./jobs.ts";
import { lockIfServerIsLocked } from "./locks/new-channels.ts";

/**
 * A ban event may come from the bot's own action, or arrive long after a newer tempban. So it only triggers a review,
 * which fetches the current state from Discord.
 */
export const events: EventHandlers = {
  auditLogEntry: recordOutsideAction,
  banAdd: (ctx, { user }) => reviewIfOpen(ctx, user.id),
  banRemove: (ctx, { user }) => reviewIfOpen(ctx, user.id),
  channelCreate: lockIfServerIsLocked,
  catchUp: (ctx) => reviewAll.schedule(ctx, {}),
};

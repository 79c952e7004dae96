import type { EventHandlers, GuildContext } from "edgewise";
import { minecraftSettings } from "../settings.ts";
import { checkForRejoin, restrictAgain } from "./jobs.ts";
import { restrictions } from "./store.ts";

export const events: EventHandlers = {
  memberAdd: (ctx, { user }) =>
    mayBeRestricted(ctx, user.id) ? restrictAgain.schedule(ctx, { userId: user.id }) : undefined,
  catchUp: (ctx) => (mayBeRestricted(ctx) ? checkForRejoin.schedule(ctx, {}) : undefined),
};

/** Whether this user, or anyone, may be restricted. If the cache is empty, a job finds out, since a job is retried. */
function mayBeRestricted(ctx: GuildContext, userId?: string): boolean {
  if (!ctx.settings.get(minecraftSettings).restrictedRole) return false;
  return restrictions.peek(ctx)?.some((restriction) => !userId || restriction.userId === userId) ?? true;
}

import type { EventHandlers, GuildContext, Member } from "edgewise";
import { getJoinTime, postponeIfOnHold } from "edgewise/members";
import { catchUpSweep, newcomerQueue } from "./jobs.ts";
import { featureId } from "./settings.ts";
import { forgetMember, isOwedRoles, updateActiveSince } from "./store.ts";

export const events: EventHandlers = {
  // Imported settings were never saved through the bot, so this join may be the first that they apply to.
  memberAdd: (ctx, { user }) => updateActiveSince(ctx, getJoinTime(user)) && queueIfOwed(ctx, user),
  // Unlike `memberAdmitted`, this also serves a member whose join the companion missed.
  memberUpdate: (ctx, { user }) => updateActiveSince(ctx) && queueIfOwed(ctx, user),
  memberReleased: (ctx, { user }) => updateActiveSince(ctx) && queueIfOwed(ctx, user),
  memberRemove: (ctx, { user, at }) => forgetMember(ctx, user.id, at),
  catchUp: (ctx) => updateActiveSince(ctx) && catchUpSweep.start(ctx),
};

function queueIfOwed(ctx: GuildContext, user: Member): Promise<void> | undefined {
  return isOwedRoles(ctx, user) && !postponeIfOnHold(ctx, featureId, user.id)
    ? newcomerQueue.add(ctx, [user.id])
    : undefined;
}

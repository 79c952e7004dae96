// Takes over what release 8d577c1 stored.
import { type GuildContext, localMap } from "edgewise";
import { type MemberStateMigration, takeEntries } from "edgewise/members";
import { adoptRoom } from "./create.ts";
import { featureId } from "./settings.ts";
import { rooms } from "./store.ts";

/** By user ID. Bots have no name. */
const presences = localMap<{ channelId: string; name?: string }>("voice-rooms.presences");
/** By owner: requests to create a room that Discord did not answer. */
const unanswered = localMap<{ name: string; at: number }>("voice-rooms.unanswered");

export const migrateMemberState: MemberStateMigration = {
  // While the feature was off, only the occupants of rooms were kept up to date.
  voice: (ctx) =>
    takeEntries(ctx, presences)
      .filter(([, { name, channelId }]) => name && (ctx.settings.isOn(featureId) || rooms.get(ctx, channelId)))
      .map(([userId, { channelId }]) => ({ userId, channelId })),
};

export async function adoptUnansweredRooms(ctx: GuildContext): Promise<void> {
  for (const [userId, { name, at }] of unanswered.entries(ctx)) {
    await adoptRoom(ctx, userId, [name], at);
    unanswered.delete(ctx, userId);
  }
}

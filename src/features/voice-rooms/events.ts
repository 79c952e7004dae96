import { type EventHandlers, type GuildContext, tryOrLog } from "edgewise";
import { enqueue, reconcile } from "./jobs.ts";
import { featureId, isLobby } from "./settings.ts";
import { isRoom, listRoomIds, listRoomsOwnedBy, rooms } from "./store.ts";

export const roomEvents: EventHandlers = {
  memberVoiceChange(ctx, { userId, previous, current }) {
    const [from, to] = [previous?.channelId, current?.channelId];
    if (from === to) return undefined;
    // A room is kept while its owner waits in a lobby, so leaving the lobby can free it too.
    const vacated = isLobby(ctx, from) ? listRoomsOwnedBy(ctx, userId) : from ? [from] : [];
    return enqueue(ctx, {
      userIds: isLobby(ctx, to) ? [userId] : [],
      roomIds: vacated.filter((id) => id !== to && isRoom(ctx, id)),
    });
  },

  catchUp(ctx, { voiceStates }) {
    // After the object's storage was lost, only a full list of who is in voice shows which rooms are empty.
    if (voiceStates) for (const id of listRoomIds(ctx)) if (!rooms.get(ctx, id)) rooms.set(ctx, id, {});
    return reconcile.schedule(ctx, {});
  },
};

export function pollIfTurnedOff(ctx: GuildContext): void {
  if (!ctx.settings.isOn(featureId) && listRoomIds(ctx).length > 0) void tryOrLog(ctx, reconcile.schedule(ctx, {}));
}

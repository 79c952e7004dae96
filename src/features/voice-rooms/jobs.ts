import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type GuildContext, ignoreDiscordErrors, job, minute, workQueue } from "edgewise";
import { getVoiceSession, isVoiceChannelOccupied, listVoiceSessions } from "edgewise/members";
import { moveToOwnRoom, recentlyRefused } from "./lobby.ts";
import { featureId, isLobby } from "./settings.ts";
import { forgetRoom, listRoomsOwnedBy, rooms } from "./store.ts";
import { adoptUnansweredRooms } from "./upgrade.ts";

/** How often rooms are checked while the feature is off, when it gets no events. */
const pollInterval = 5 * minute;

/** One queue for both kinds of work, so that a room is never deleted while its owner is being moved into it. */
export const roomQueue = workQueue({
  name: "voice-rooms.queue",
  async work(ctx, key) {
    const [kind, id = ""] = key.split("/");
    if (kind === "room") await deleteIfEmpty(ctx, id);
    else if (!(await moveToOwnRoom(ctx, id))) await enqueue(ctx, { roomIds: listRoomsOwnedBy(ctx, id) });
  },
});

/** Queues members to be given a room, and rooms to be deleted if they are empty. */
export function enqueue(
  ctx: GuildContext,
  { userIds = [], roomIds = [] }: { userIds?: readonly string[]; roomIds?: readonly string[] },
): Promise<void> | undefined {
  return roomQueue.add(ctx, [...userIds.map((id) => `member/${id}`), ...roomIds.map((id) => `room/${id}`)]);
}

/** Checks every room and lobby, for when events were missed or the feature is off. */
export const reconcile = job({
  name: "voice-rooms.reconcile",
  async run(ctx) {
    await adoptUnansweredRooms(ctx);
    const waiting = listVoiceSessions(ctx).filter(({ channelId }) => isLobby(ctx, channelId));
    const roomIds = rooms.entries(ctx).map(([id]) => id);
    await enqueue(ctx, { userIds: waiting.map(({ userId }) => userId), roomIds });
    return roomIds.length > 0 && !ctx.settings.isOn(featureId) ? new Date(Date.now() + pollInterval) : undefined;
  },
});

async function deleteIfEmpty(ctx: GuildContext, roomId: string): Promise<void> {
  const room = rooms.get(ctx, roomId);
  if (!room || (await isVoiceChannelOccupied(ctx, roomId, room.ownerId ? [room.ownerId] : []))) return;
  if (room.ownerId && isWaitingInLobby(ctx, room.ownerId)) return;
  const reason = ctx.t("The voice room is empty");
  await ignoreDiscordErrors(ctx.discord.channels.delete(roomId, { reason }), Code.UnknownChannel);
  forgetRoom(ctx, roomId);
}

/** An owner in a lobby is about to be moved back into their room, unless that has just been refused. */
function isWaitingInLobby(ctx: GuildContext, userId: string): boolean {
  return isLobby(ctx, getVoiceSession(ctx, userId)?.channelId) && !recentlyRefused.get(ctx, userId);
}

import type { APIOverwrite } from "discord-api-types/v10";
import { type GuildContext, localMap, type MemberRecord, persistedMap, tryOrLog } from "edgewise";

export interface Room {
  /** Missing if the owner has erased their data, or the object's storage was lost. */
  readonly ownerId?: string;
  /** While the room is locked, the overwrites to restore. */
  readonly unlocked?: readonly APIOverwrite[];
}

/** The rooms that the bot created, which are the only channels that it ever deletes. */
const createdRooms = persistedMap<true>("voice-rooms.made", { fromCounter: () => true });
/** By channel ID. After a wipe, a room is missing here until its occupants are known, and is not deleted meanwhile. */
export const rooms = localMap<Room>("voice-rooms.rooms");

export function isRoom(ctx: GuildContext, channelId: string): boolean {
  return createdRooms.get(ctx, channelId) ?? false;
}

export function listRoomIds(ctx: GuildContext): string[] {
  return createdRooms.entries(ctx).map(([channelId]) => channelId);
}

export function recordRoom(ctx: GuildContext, channelId: string, ownerId: string): void {
  createdRooms.set(ctx, channelId, true);
  rooms.set(ctx, channelId, { ownerId });
  // Flush now, so that a wipe of the object cannot orphan the room. If this fails, the hourly flush follows.
  void tryOrLog(ctx, ctx.outbox.flush());
}

export function forgetRoom(ctx: GuildContext, channelId: string): void {
  createdRooms.delete(ctx, channelId);
  rooms.delete(ctx, channelId);
}

export function listRoomsOwnedBy(ctx: GuildContext, userId: string): string[] {
  return rooms.entries(ctx).flatMap(([channelId, { ownerId }]) => (ownerId === userId ? channelId : []));
}

export const ownedRoomsRecord: MemberRecord = {
  read: listRoomsOwnedBy,
  erase(ctx, userId) {
    for (const id of listRoomsOwnedBy(ctx, userId)) rooms.set(ctx, id, { unlocked: rooms.get(ctx, id)?.unlocked });
  },
};

import type { APIOverwrite } from "discord-api-types/v10";
import { counter, type GuildContext, localMap, type MemberRecord, tryOrLog } from "../../framework/index.ts";

export interface Room {
  /** Missing if the owner has erased their data, or the object's storage was lost. */
  readonly ownerId?: string;
  /** While the room is locked, the overwrites to restore. */
  readonly unlocked?: readonly APIOverwrite[];
}

/** The only channels that are ever deleted. As a counter, the list is read without a query. */
const made = counter("voice-rooms.made");
/** The rooms whose occupants are known. */
export const rooms = localMap<Room>("voice-rooms.rooms");

export function isRoom(ctx: GuildContext, channelId: string): boolean {
  return made.get(ctx, channelId) > 0;
}

export function listRoomIds(ctx: GuildContext): string[] {
  return made.top(ctx).map(({ key }) => key);
}

export function recordRoom(ctx: GuildContext, channelId: string, ownerId: string): void {
  made.set(ctx, channelId, 1);
  rooms.set(ctx, channelId, { ownerId });
  // Nobody waits for this. If it fails, the hourly flush follows.
  void tryOrLog(ctx, ctx.counters.flush());
}

export function forgetRoom(ctx: GuildContext, channelId: string): void {
  made.set(ctx, channelId, 0);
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

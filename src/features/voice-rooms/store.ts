import type { APIOverwrite } from "discord-api-types/v10";
import { counter, type GuildContext, localMap, tryOrLog } from "../../framework/index.ts";

export interface Room {
  /** It has none once they have erased their data, or the object's storage was lost. */
  readonly ownerId?: string;
  /** While it is locked: what to put back. */
  readonly unlocked?: readonly APIOverwrite[];
}

export interface Presence {
  readonly channelId: string;
  /** The name for a room of theirs. A bot has none, and gets no room. */
  readonly name?: string;
  readonly at: number;
  /** Events were missed since, so Discord must confirm it. */
  readonly isDoubted?: boolean;
}

/** The only channels that are ever deleted. As a counter, the list is read without a query. */
const made = counter("voice-rooms.made");
/** The rooms whose occupants are known. */
export const rooms = localMap<Room>("voice-rooms.rooms");
/** By member: everyone in voice. */
export const presences = localMap<Presence>("voice-rooms.presences");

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

export function listRoomsOwnedBy(ctx: GuildContext, userId: string): [channelId: string, room: Room][] {
  return rooms.entries(ctx).filter(([, { ownerId }]) => ownerId === userId);
}

/** People only: a bot left alone keeps no room alive. */
export function occupantsOf(ctx: GuildContext, channelId: string): string[] {
  return presences
    .entries(ctx)
    .filter(([, presence]) => presence.channelId === channelId && presence.name !== undefined)
    .map(([userId]) => userId);
}

/** Notes what Discord's API said, unless an event has brought later news since `known` was read. */
export function correct(ctx: GuildContext, userId: string, known: Presence, channelId: string | undefined): void {
  const current = presences.get(ctx, userId);
  if (current?.at !== known.at || current.channelId !== known.channelId) return;
  if (channelId) presences.set(ctx, userId, { ...known, channelId, isDoubted: false });
  else presences.delete(ctx, userId);
}

export function doubtPresences(ctx: GuildContext): void {
  for (const [userId, presence] of presences.entries(ctx)) presences.set(ctx, userId, { ...presence, isDoubted: true });
}

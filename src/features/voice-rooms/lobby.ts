import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  DiscordError,
  type GuildContext,
  ignoreDiscordErrors,
  type JobContext,
  localMap,
  mention,
  minute,
  reportFailure,
  sendMessage,
  tryOrLog,
  UserError,
} from "edgewise";
import { isTransient } from "edgewise/errors";
import { refreshVoiceSession } from "edgewise/members";
import { createRoomOnce } from "./create.ts";
import { isLobby } from "./settings.ts";
import { forgetRoom, listRoomsOwnedBy } from "./store.ts";

/** The members who have just been told why they can't have a room. */
export const recentlyRefused = localMap<true>("voice-rooms.told", { lifetime: minute });

/** Discord does not reveal a channel that the bot cannot join, but such a channel is neither a lobby nor a room. */
export function findVoiceChannel(ctx: GuildContext, userId: string): Promise<string | undefined> {
  return ignoreDiscordErrors(refreshVoiceSession(ctx, userId), Code.MissingAccess, Code.MissingPermissions);
}

/**
 * Moves a member from a lobby to their room, which is created if necessary, and returns whether they were moved.
 * A refusal is explained in the lobby's chat; other errors are thrown.
 */
export async function moveToOwnRoom(ctx: JobContext, userId: string): Promise<boolean> {
  // The event may be old, and they must not be pulled out of a channel that they have joined since.
  const channelId = await findVoiceChannel(ctx, userId);
  const lobbyId = isLobby(ctx, channelId) ? channelId : undefined;
  try {
    const roomId = (await findOwnRoom(ctx, userId)) ?? (await createRoomOnce(ctx, userId, lobbyId));
    if (!lobbyId || !roomId) return false;
    const move = ctx.discord.guilds.editMember(ctx.guildId, userId, { channel_id: roomId });
    return (await ignoreDiscordErrors(move, Code.TargetUserIsNotConnectedToVoice)) !== undefined;
  } catch (error) {
    if (isTransient(error) || !(error instanceof UserError || error instanceof DiscordError)) throw error;
    if (lobbyId) await explainRefusal(ctx, userId, lobbyId, reportFailure(ctx, error));
    return false;
  }
}

/** The room that the member already owns, unless someone has deleted its channel. */
async function findOwnRoom(ctx: GuildContext, userId: string): Promise<string | undefined> {
  const [roomId] = listRoomsOwnedBy(ctx, userId);
  if (!roomId || (await ignoreDiscordErrors(ctx.discord.channels.get(roomId), Code.UnknownChannel))) return roomId;
  forgetRoom(ctx, roomId);
  return undefined;
}

async function explainRefusal(ctx: GuildContext, userId: string, lobbyId: string, problem: string): Promise<void> {
  if (recentlyRefused.get(ctx, userId)) return;
  recentlyRefused.set(ctx, userId, true);
  const content = ctx.t("{user}, I couldn't create a room for you. {problem}", { user: mention.user(userId), problem });
  await tryOrLog(ctx, sendMessage(ctx, lobbyId, { content, ping: { users: [userId] } }));
}

import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  DiscordError,
  fetchVoiceChannel,
  type GuildContext,
  ignoreDiscordErrors,
  localMap,
  mention,
  minute,
  reportFailure,
  sendMessage,
  tryOrLog,
  UserError,
} from "../../framework/index.ts";
import { createRoom } from "./create.ts";
import { correct, forgetRoom, listRoomsOwnedBy, type Presence } from "./store.ts";

const recentlyTold = localMap<true>("voice-rooms.told", { lifetime: minute });

/** Discord refuses to tell of a channel that the bot cannot join, which is then no lobby or room. */
export function voiceChannelOf(ctx: GuildContext, userId: string): Promise<string | undefined> {
  return ignoreDiscordErrors(fetchVoiceChannel(ctx, userId), Code.MissingAccess, Code.MissingPermissions);
}

/** Moves someone from a lobby to their room. A refusal is explained in the lobby's chat; an outage throws. */
export async function openRoom(ctx: GuildContext, userId: string, presence: Presence): Promise<void> {
  const lobbyId = presence.channelId;
  // The news may be old, and they must not be pulled out of wherever they have gone since.
  const actual = await voiceChannelOf(ctx, userId);
  if (actual !== lobbyId) return correct(ctx, userId, presence, actual);
  try {
    const roomId = (await roomOf(ctx, userId)) ?? (await createRoom(ctx, userId, presence));
    const moving = ctx.discord.guilds.editMember(ctx.guildId, userId, { channel_id: roomId });
    const moved = await ignoreDiscordErrors(moving, Code.TargetUserIsNotConnectedToVoice);
    correct(ctx, userId, presence, moved && roomId);
  } catch (error) {
    const isRefusal = error instanceof DiscordError && [400, 403, 404].includes(error.status ?? 0);
    if (!isRefusal && !(error instanceof UserError)) throw error;
    correct(ctx, userId, presence, undefined);
    await explain(ctx, userId, lobbyId, reportFailure(ctx, error));
  }
}

/** The room that they own already, unless someone has deleted it by hand. */
async function roomOf(ctx: GuildContext, userId: string): Promise<string | undefined> {
  const [roomId] = listRoomsOwnedBy(ctx, userId)[0] ?? [];
  if (roomId === undefined || (await ignoreDiscordErrors(ctx.discord.channels.get(roomId), Code.UnknownChannel)))
    return roomId;
  forgetRoom(ctx, roomId);
  return undefined;
}

async function explain(ctx: GuildContext, userId: string, lobbyId: string, problem: string): Promise<void> {
  if (recentlyTold.get(ctx, userId)) return;
  recentlyTold.set(ctx, userId, true);
  const content = ctx.t("{user}, I couldn't give you a room. {problem}", { user: mention.user(userId), problem });
  await tryOrLog(ctx, sendMessage(ctx, lobbyId, { content, ping: { users: [userId] } }));
}

import {
  type APIGuildVoiceChannel,
  ChannelType,
  RESTJSONErrorCodes as Code,
  GuildFeature,
  type RESTPostAPIGuildChannelJSONBody,
} from "discord-api-types/v10";
import {
  type Channel,
  type Cooldown,
  clip,
  computePermissions,
  createdAt,
  DiscordError,
  fetchRoleHierarchy,
  type GuildContext,
  hasDiscordCode,
  hour,
  localMap,
  minute,
  second,
  spendCooldowns,
  translator,
  UserError,
} from "../../framework/index.ts";
import { keepSettable, withAdmitted, withEditor } from "./overwrites.ts";
import { formatDefaultName, ownerMayEdit, roomSettings } from "./settings.ts";
import { isRoom, listRoomIds, type Presence, recordRoom } from "./store.ts";

const maxRooms = 50;
const creationCooldown: Cooldown = { name: "voice-rooms.make", per: "user", uses: 5, window: 5 * minute };
const clockSkew = 5 * second;
/** By the server's boost level. */
const maxBitrates = [96_000, 128_000, 256_000, 384_000] as const;

/** By owner: a room that was asked for, and may exist although no answer came. */
const unanswered = localMap<{ name: string; at: number }>("voice-rooms.unanswered", { lifetime: hour });

type RoomTemplate = Partial<RESTPostAPIGuildChannelJSONBody>;

/** Creates a room like the lobby that the member is in, and returns its ID. */
export async function createRoom(
  ctx: GuildContext,
  userId: string,
  { channelId, name = "" }: Presence,
): Promise<string> {
  if (listRoomIds(ctx).length >= maxRooms) {
    throw new UserError("This server has {maxRooms} rooms already. Join one of them, or try later.", { maxRooms });
  }
  const lobby = await ctx.discord.channels.get(channelId);
  if (lobby.type !== ChannelType.GuildVoice)
    throw new UserError("A lobby must be a voice channel. Ask an admin to choose another.");
  const template = await buildTemplate(ctx, lobby, userId);
  spendCooldowns({ ...ctx, user: { id: userId }, channel: lobby }, [creationCooldown]);
  try {
    return await createChannel(ctx, userId, formatName(ctx, name), template);
  } catch (error) {
    if (!isNameRefused(error)) throw error;
    return createChannel(ctx, userId, ctx.t("Voice room"), template);
  }
}

/** Servers in Server Discovery can't use certain words in channel names. Discord has two ways of saying so. */
export function isNameRefused(error: unknown): boolean {
  return (
    hasDiscordCode(error, Code.StageTopicServerNameServerDescriptionOrChannelNamesContainDisallowedWords) ||
    hasFieldError(error, /^name\[/m)
  );
}

/** Takes up the rooms that Discord made without saying so. They are known by name, age and the bot's own overwrite. */
export async function adoptUnanswered(ctx: GuildContext): Promise<void> {
  const attempts = unanswered.entries(ctx);
  if (attempts.length === 0) return;
  const channels: Channel[] = await ctx.discord.guilds.getChannels(ctx.guildId);
  for (const [userId, { name, at }] of attempts) {
    const found = channels.find(
      (channel) =>
        channel.type === ChannelType.GuildVoice &&
        channel.name === name &&
        createdAt(channel.id) >= at - clockSkew &&
        channel.permission_overwrites?.some(({ id }) => id === ctx.config.DISCORD_APPLICATION_ID) &&
        !isRoom(ctx, channel.id),
    );
    if (found) recordRoom(ctx, found.id, userId);
    unanswered.delete(ctx, userId);
  }
}

function formatName(ctx: GuildContext, ownerName: string): string {
  const chosen = ctx.settings.get(roomSettings).name;
  const pattern = chosen === formatDefaultName(translator()) ? formatDefaultName(ctx.t) : chosen;
  return clip(
    pattern.replaceAll("{user}", () => ownerName),
    100,
  );
}

/** Everything is inherited but the member limit, since a lobby's own is often 1. */
async function buildTemplate(ctx: GuildContext, lobby: APIGuildVoiceChannel, ownerId: string): Promise<RoomTemplate> {
  const { parent_id, nsfw, rtc_region, video_quality_mode, rate_limit_per_user, permission_overwrites = [] } = lobby;
  const { server, bot } = await fetchRoleHierarchy(ctx);
  const overwrites = ownerMayEdit(ctx, lobby) ? withEditor(permission_overwrites, ownerId) : permission_overwrites;
  return {
    type: ChannelType.GuildVoice,
    parent_id,
    nsfw,
    rtc_region,
    video_quality_mode,
    rate_limit_per_user,
    bitrate: await limitBitrate(ctx, lobby.bitrate),
    user_limit: ctx.settings.get(roomSettings).limit,
    permission_overwrites: withAdmitted(keepSettable(overwrites, computePermissions(server, bot)), [bot.id]),
  };
}

/** A lobby may still have a bitrate from before the server lost boosts, which Discord refuses for a new channel. */
async function limitBitrate(ctx: GuildContext, bitrate: number | undefined): Promise<number | undefined> {
  if (bitrate === undefined || bitrate <= maxBitrates[0]) return bitrate;
  const { premium_tier, features } = await ctx.discord.guilds.get(ctx.guildId);
  return features.includes(GuildFeature.VIPRegions) ? bitrate : Math.min(bitrate, maxBitrates[premium_tier]);
}

async function createChannel(
  ctx: GuildContext,
  ownerId: string,
  name: string,
  template: RoomTemplate,
): Promise<string> {
  const reason = ctx.t("Voice room for {userId}", { userId: ownerId });
  unanswered.set(ctx, ownerId, { name, at: Date.now() });
  try {
    const room = await ctx.discord.guilds.createChannel(ctx.guildId, { ...template, name }, { reason });
    unanswered.delete(ctx, ownerId);
    recordRoom(ctx, room.id, ownerId);
    return room.id;
  } catch (error) {
    if (error instanceof DiscordError && !error.uncertain) unanswered.delete(ctx, ownerId);
    if (!hasFieldError(error, /CHANNEL_PARENT_MAX_CHANNELS/)) throw error;
    throw new UserError(
      "The lobby's category is full: Discord allows 50 channels in it. Join another room, or try later.",
    );
  }
}

/** The message lists each refused field on a line of its own, as `field[CODE]: reason`. */
function hasFieldError(error: unknown, pattern: RegExp): boolean {
  return (
    error instanceof DiscordError && error.code === Code.InvalidFormBodyOrContentType && pattern.test(error.message)
  );
}

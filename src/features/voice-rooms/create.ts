import {
  type APIGuildVoiceChannel,
  ChannelType,
  RESTJSONErrorCodes as Code,
  GuildFeature,
  type RESTPostAPIGuildChannelJSONBody as NewChannel,
} from "discord-api-types/v10";
import {
  type Channel,
  type Cooldown,
  clip,
  createdAt,
  DiscordError,
  type GuildContext,
  hasDiscordCode,
  type JobContext,
  minute,
  second,
  UserError,
} from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import { computePermissions, fetchMember, fetchRoleHierarchy } from "edgewise/members";
import { renderTemplate, sharedPlaceholders, translator } from "edgewise/text";
import { keepSettable, withAdmitted, withEditor } from "./overwrites.ts";
import { formatDefaultName, ownerMayEdit, roomSettings } from "./settings.ts";
import { isRoom, listRoomIds, recordRoom } from "./store.ts";

const maxRooms = 50;
const creationCooldown: Cooldown = { name: "voice-rooms.make", per: "user", uses: 5, window: 5 * minute };
const clockSkew = 5 * second;
/** By the server's boost level. */
const maxBitrates = [96_000, 128_000, 256_000, 384_000] as const;

type RoomTemplate = Partial<NewChannel>;

/**
 * Creates a room like this lobby and returns its ID, unless an earlier attempt created one without getting Discord's
 * answer. If the member is no longer in a lobby, it only looks for that room.
 */
export function createRoomOnce(ctx: JobContext, ownerId: string, lobbyId?: string): Promise<string | undefined> {
  return ctx.step("create", () => lobbyId && createRoom(ctx, ownerId, lobbyId), {
    recover: async (startedAt) => adoptRoom(ctx, ownerId, await chooseNames(ctx, ownerId), startedAt),
  });
}

async function createRoom(ctx: JobContext, ownerId: string, lobbyId: string): Promise<string> {
  if (listRoomIds(ctx).length >= maxRooms) {
    throw new UserError(
      "This server already has the maximum of {maxRooms} rooms. Join one of them, or try again later.",
      { maxRooms },
    );
  }
  const [lobby, [name, fallbackName]] = await Promise.all([
    ctx.discord.channels.get(lobbyId),
    chooseNames(ctx, ownerId),
  ]);
  if (lobby.type !== ChannelType.GuildVoice) {
    throw new UserError("The lobby must be a voice channel. Ask an admin to choose another one.");
  }
  const template = await buildTemplate(ctx, lobby, ownerId);
  spendCooldowns({ ...ctx, user: { id: ownerId }, channel: lobby }, [creationCooldown]);
  try {
    return await createChannel(ctx, ownerId, { ...template, name });
  } catch (error) {
    if (!isNameRefused(error)) throw error;
    return createChannel(ctx, ownerId, { ...template, name: fallbackName });
  }
}

/** Servers in Server Discovery can't use certain words in channel names. Discord has two ways of saying so. */
export function isNameRefused(error: unknown): boolean {
  return (
    hasDiscordCode(error, Code.StageTopicServerNameServerDescriptionOrChannelNamesContainDisallowedWords) ||
    hasFieldError(error, /^name\[/m)
  );
}

/** Finds and records a room that Discord created without confirming it, by its name, age and the bot's own overwrite. */
export async function adoptRoom(
  ctx: GuildContext,
  ownerId: string,
  names: readonly string[],
  requestedAt: number,
): Promise<string | undefined> {
  const channels: Channel[] = await ctx.discord.guilds.getChannels(ctx.guildId);
  const room = channels.find(
    (channel) =>
      channel.type === ChannelType.GuildVoice &&
      names.some((name) => name === channel.name) &&
      createdAt(channel.id) >= requestedAt - clockSkew &&
      channel.permission_overwrites?.some(({ id }) => id === ctx.config.DISCORD_APPLICATION_ID) &&
      !isRoom(ctx, channel.id),
  );
  if (room) recordRoom(ctx, room.id, ownerId);
  return room?.id;
}

/** A step, so that a retry looks for the same names even if the member has changed theirs or left. */
function chooseNames(ctx: JobContext, ownerId: string): Promise<[name: string, fallback: string]> {
  return ctx.step("names", async () => {
    const owner = (await fetchMember(ctx, ownerId)) ?? { id: ownerId, username: ownerId };
    const saved = ctx.settings.get(roomSettings).name;
    const isDefault = saved.replace("{user}", "{user.nickname}") === formatDefaultName(translator());
    const template = isDefault ? formatDefaultName(ctx.t) : saved;
    const name = await renderTemplate(template, sharedPlaceholders, { ctx, users: [owner] }, "title");
    return [clip(name, 100), ctx.t("Voice room")];
  });
}

/** A room inherits everything from its lobby except the member limit, which for a lobby is often 1. */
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

async function createChannel(ctx: GuildContext, ownerId: string, body: NewChannel): Promise<string> {
  const reason = ctx.t("Voice room for {userId}", { userId: ownerId });
  try {
    const room = await ctx.discord.guilds.createChannel(ctx.guildId, body, { reason });
    recordRoom(ctx, room.id, ownerId);
    return room.id;
  } catch (error) {
    if (!hasFieldError(error, /CHANNEL_PARENT_MAX_CHANNELS/)) throw error;
    throw new UserError(
      "The lobby's category has reached Discord's limit of 50 channels. Join another room, or try again later.",
    );
  }
}

/** The message lists each refused field on a line of its own, as `field[CODE]: reason`. */
function hasFieldError(error: unknown, pattern: RegExp): boolean {
  return (
    error instanceof DiscordError && error.code === Code.InvalidFormBodyOrContentType && pattern.test(error.message)
  );
}

import { type APIOverwrite, ChannelType, OverwriteType, VideoQualityMode } from "discord-api-types/v10";
import * as z from "zod";
import { bitfield, id, int, text } from "../../rules/parse.ts";
import { DiscordError, invalid, refuse } from "../../world/errors.ts";
import { hasAll } from "../../world/permissions.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";
import { editThread } from "./threads.ts";

const EDITS = { limit: 10, seconds: 10 };

/** By boost level. */
const MAX_BITRATES = [96_000, 128_000, 256_000, 384_000] as const;

const MAX_OVERWRITES = 1000;

const REGIONS =
  "brazil hongkong india japan rotterdam singapore southafrica sydney us-central us-east us-south us-west".split(" ");

const mask = bitfield.nullish().transform((bits) => bits ?? "0");
const overwrite = z.object({ type: z.enum(OverwriteType), allow: mask, deny: mask });

const settings = z
  .object({
    name: text(1, 100),
    topic: text(0, 1024).nullable(),
    nsfw: z.boolean(),
    parent_id: id.nullable(),
    position: z.int().min(0),
    rate_limit_per_user: int(0, 21_600),
    bitrate: int(8000, 384_000),
    video_quality_mode: z.enum(VideoQualityMode),
    user_limit: int(0, 99),
    rtc_region: z.enum(REGIONS).nullable(),
    permission_overwrites: z.array(overwrite.extend({ id })).max(100),
  })
  .partial();

const creation = settings.extend({
  name: text(1, 100),
  type: z
    .literal([
      ChannelType.GuildText,
      ChannelType.GuildVoice,
      ChannelType.GuildCategory,
      ChannelType.GuildForum,
      ChannelType.GuildStageVoice,
    ])
    .default(ChannelType.GuildText),
});

/** The bot may allow or deny only the permissions that it holds. */
function checkOverwrites(call: Call, overwrites: APIOverwrite[] = []): void {
  const { guild } = call;
  for (const { id, type, allow, deny } of overwrites) {
    if (!(type === OverwriteType.Role ? guild.roleById(id) : call.world.users.get(id))) refuse("unknownOverwrite");
    if (!hasAll(guild.bot.permissions(), BigInt(allow) | BigInt(deny))) refuse("missingPermissions");
  }
}

function checkParent(call: Call, parentId: string | null | undefined): void {
  const isCategory = call.guild.channels.some(({ id, type }) => id === parentId && type === ChannelType.GuildCategory);
  if (parentId && !isCategory) invalid("parent_id", "Category does not exist");
  const siblings = call.guild.channels.filter(
    ({ id, settings }) => settings.parent_id === parentId && id !== call.params.channel,
  );
  if (parentId && siblings.length >= 50) {
    throw new DiscordError("categoryFull", [
      {
        path: ["parent_id"],
        code: "CHANNEL_PARENT_MAX_CHANNELS",
        message: "Maximum number of channels in category reached (50)",
      },
    ]);
  }
}

function checkName({ guild }: Call, name: string): void {
  if (!guild.disallowedWords.some((word) => name.toLowerCase().includes(word))) return;
  const message = "Contains words not allowed for servers in Server Discovery.";
  throw new DiscordError("nameNotAllowed", [{ path: ["name"], code: "INVALID_COMMUNITY_PROPERTY_NAME", message }]);
}

function checkBitrate({ guild }: Call, bitrate = 0): void {
  const max = MAX_BITRATES[guild.premiumTier];
  if (bitrate > max) invalid("bitrate", `Must be at most ${max}`);
}

function nameFor(type: ChannelType, name: string): string {
  return type === ChannelType.GuildText || type === ChannelType.GuildForum
    ? name.trim().toLowerCase().replace(/\s+/g, "-")
    : name;
}

export const channelRoutes: Route[] = [
  route("GET /guilds/:guild/channels", ({ guild }) =>
    guild.channels.filter((one) => guild.bot.can("ViewChannel", one)),
  ),
  route("GET /channels/:channel", ({ channel }) => channel),

  route(
    "POST /guilds/:guild/channels",
    (call) => {
      const { name, permission_overwrites: overwrites, ...rest } = call.body(creation);
      call.need("ManageChannels");
      checkOverwrites(call, overwrites);
      checkParent(call, rest.parent_id);
      checkName(call, name);
      checkBitrate(call, rest.bitrate);
      if (rest.type === ChannelType.GuildStageVoice && !call.guild.isCommunity) refuse("wrongChannelType");
      if (call.guild.channels.length >= 500) refuse("tooManyChannels");
      return call.actions.createChannel(nameFor(rest.type, name), { ...rest, overwrites });
    },
    EDITS,
  ),

  route(
    "PATCH /channels/:channel",
    (call) => {
      const { channel } = call;
      if (channel.isThread()) return editThread(call, channel);
      const { name = channel.name, permission_overwrites: overwrites, ...rest } = call.body(settings);
      call.need("ManageChannels");
      checkParent(call, rest.parent_id);
      if (name !== channel.name) checkName(call, name);
      checkBitrate(call, rest.bitrate);
      if (rest.rate_limit_per_user && !channel.hasSlowmode) refuse("wrongChannelType");
      if (overwrites) {
        call.need("ManageRoles");
        checkOverwrites(call, overwrites);
      }
      call.actions.editChannel(channel, { ...rest, name: nameFor(channel.type, name) }, overwrites ?? undefined);
      return channel;
    },
    EDITS,
  ),

  route("DELETE /channels/:channel", (call) => {
    const { channel } = call;
    call.need(channel.isThread() ? "ManageThreads" : "ManageChannels");
    call.actions.deleteChannel(channel);
    return channel;
  }),

  route(
    "PUT /channels/:channel/permissions/:overwrite",
    (call) => {
      const given = { ...call.body(overwrite), id: call.id("overwrite") };
      const { channel } = call;
      call.need("ManageRoles");
      call.needNoThread();
      checkOverwrites(call, [given]);
      if (!channel.overwrites.has(given.id) && channel.overwrites.size >= MAX_OVERWRITES) refuse("tooManyOverwrites");
      call.actions.setOverwrite(channel, given);
    },
    EDITS,
  ),

  route(
    "DELETE /channels/:channel/permissions/:overwrite",
    (call) => {
      const { channel } = call;
      call.need("ManageRoles");
      call.needNoThread();
      call.actions.deleteOverwrite(channel, channel.overwrites.get(call.id("overwrite")) ?? refuse("unknownOverwrite"));
    },
    EDITS,
  ),
];

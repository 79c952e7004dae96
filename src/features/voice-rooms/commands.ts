import { type APIOverwrite, ChannelType, type RESTPatchAPIChannelJSONBody } from "discord-api-types/v10";
import {
  type Channel,
  command,
  group,
  type MemberContext,
  mention,
  minute,
  option,
  plainLine,
  UserError,
  withServerLocale,
} from "edgewise";
import { spendCooldowns } from "edgewise/commands";
import {
  computePermissions,
  fetchRoleHierarchy,
  findMissingPermissions,
  listVoiceSessions,
  type RoleHierarchy,
} from "edgewise/members";
import { isNameRefused } from "./create.ts";
import { findVoiceChannel } from "./lobby.ts";
import { keepSettable, withAdmitted, withEditor, withLock, withoutEditor, withoutLock } from "./overwrites.ts";
import { getLobbyIds, ownerMayEdit } from "./settings.ts";
import { isRoom, type Room, rooms } from "./store.ts";

const maxOverwrites = 100;
/** Leaves space for the lobby's overwrites and for guests. */
const maxAdmitted = 50;

const rename = command({
  name: "rename",
  description: "Rename your voice room",
  options: { name: option.string("The new name", { max: 100 }) },
  run: (ctx, { name }) =>
    withOwnRoom(ctx, async (roomId) => {
      // This is Discord's limit. It would delay a third rename by minutes.
      spendCooldowns(ctx, [{ name: `voice-rooms.rename/${roomId}`, per: "server", uses: 2, window: 10 * minute }]);
      await editRoom(ctx, roomId, { name }).catch((error: unknown) => {
        throw isNameRefused(error)
          ? new UserError("Discord doesn't allow that name in this server. Try another one.")
          : error;
      });
      return ctx.t("Your room is now called {name}.", { name: plainLine(name) });
    }),
});

const limit = command({
  name: "limit",
  description: "Limit how many members can join your voice room",
  options: { members: option.integer("The maximum number of members, or 0 for no limit", { min: 0, max: 99 }) },
  run: (ctx, { members }) =>
    withOwnRoom(ctx, async (roomId) => {
      await editRoom(ctx, roomId, { user_limit: members });
      if (members === 0) return ctx.t("Your room no longer has a member limit.");
      return ctx.t.plural(
        members,
        "Your room is now limited to {count} member.",
        "Your room is now limited to {count} members.",
      );
    }),
});

const lock = command({
  name: "lock",
  description: "Lock your voice room so that no one new can join",
  run: (ctx) =>
    withOwnRoom(ctx, async (roomId, room) => {
      const { overwrites } = await fetchAccess(ctx, roomId);
      const unlocked = room.unlocked ? withoutLock(overwrites, room.unlocked, ctx.guildId) : overwrites;
      const botId = ctx.config.DISCORD_APPLICATION_ID;
      const occupantIds = listVoiceSessions(ctx, roomId).map(({ userId }) => userId);
      const admitted = [...new Set([botId, ctx.user.id, ...occupantIds])].slice(0, maxAdmitted);
      // Save this first, because an edit that seems to fail may still have been applied.
      rooms.set(ctx, roomId, { ...room, unlocked });
      await editRoom(ctx, roomId, { permission_overwrites: withAdmitted(withLock(unlocked, ctx.guildId), admitted) });
      return ctx.t(
        "Your room is locked. Only the members who are in it now can rejoin if they leave. Use `/room invite` to let someone else in, or `/room unlock` to open it again.",
      );
    }),
});

const invite = command({
  name: "invite",
  description: "Let someone join your voice room while it's locked",
  options: { member: option.member("The member to invite") },
  run: (ctx, { member }) =>
    withOwnRoom(ctx, async (roomId, { unlocked }) => {
      const user = mention.user(member.id);
      const { overwrites, server, userLimit } = await fetchAccess(ctx, roomId);
      // An invitation lifts the owner's lock, never a restriction that staff have set.
      const open = unlocked ? withoutLock(overwrites, unlocked, ctx.guildId) : overwrites;
      if (findMissingPermissions(computePermissions(server, member, open), ["ViewChannel", "Connect"]).length > 0) {
        throw new UserError(
          "{user} doesn't have access to this room, even when it's unlocked. Ask a moderator for help.",
          { user },
        );
      }
      if (!unlocked) throw new UserError("Your room isn't locked, so {user} doesn't need an invite.", { user });
      const admitted = withAdmitted(overwrites, [member.id]);
      if (admitted.length > maxOverwrites) {
        throw new UserError("Your room's guest list is full. Use `/room lock` again to clear it.");
      }
      await editRoom(ctx, roomId, { permission_overwrites: admitted });
      return userLimit > 0 && listVoiceSessions(ctx, roomId).length >= userLimit
        ? ctx.t("{user} is invited, but your room is full. Use `/room limit` to raise the member limit.", { user })
        : ctx.t("{user} can now join your room.", { user });
    }),
});

const unlock = command({
  name: "unlock",
  description: "Unlock your voice room",
  run: (ctx) =>
    withOwnRoom(ctx, async (roomId, { unlocked, ...room }) => {
      if (!unlocked) throw new UserError("Your room isn't locked.");
      const { overwrites } = await fetchAccess(ctx, roomId);
      await editRoom(ctx, roomId, { permission_overwrites: withoutLock(overwrites, unlocked, ctx.guildId) });
      rooms.set(ctx, roomId, room);
      return ctx.t("Your room is unlocked.");
    }),
});

export const roomCommands = group({
  name: "room",
  description: "Manage your voice room",
  synonyms: ["tempvoice", "voice", "vc"],
  private: true,
  cooldown: { name: "voice-rooms", per: "user", uses: 10, window: minute },
  commands: [rename, limit, lock, invite, unlock],
});

/** Runs `work` on the room that the caller is in. If its owner is not there, the caller becomes the owner. */
async function withOwnRoom(ctx: MemberContext, work: (roomId: string, room: Room) => Promise<string>): Promise<string> {
  const roomId = await findVoiceChannel(ctx, ctx.user.id);
  if (roomId === undefined || !isRoom(ctx, roomId)) throw await buildNoRoomError(ctx);
  return ctx.lock(`voice-rooms/${roomId}`, async () => {
    const known = rooms.get(ctx, roomId);
    const ownerId = known?.ownerId;
    if (ownerId && ownerId !== ctx.user.id && (await findVoiceChannel(ctx, ownerId)) === roomId) {
      throw new UserError("This room belongs to {owner}, so only they can change it.", {
        owner: mention.user(ownerId),
      });
    }
    if (ownerId !== ctx.user.id) await transferEditing(ctx, roomId, ownerId);
    const room = { ...known, ownerId: ctx.user.id };
    rooms.set(ctx, roomId, room);
    return work(roomId, room);
  });
}

async function buildNoRoomError(ctx: MemberContext): Promise<UserError> {
  const channels = await ctx.discord.guilds.getChannels(ctx.guildId);
  const lobbies = getLobbyIds(ctx).filter((lobbyId) => channels.some(({ id }) => id === lobbyId));
  if (lobbies.length === 0) {
    return new UserError(
      "You aren't in a voice room, and the lobby was deleted or I can't see it. Ask an admin to choose a new lobby with `/config`.",
    );
  }
  return new UserError("You aren't in a voice room. To get your own, join {lobbies}.", {
    lobbies: lobbies.map(mention.channel).join(", "),
  });
}

async function transferEditing(ctx: MemberContext, roomId: string, formerOwnerId: string | undefined): Promise<void> {
  const { channel, overwrites } = await fetchAccess(ctx, roomId);
  const revoked = withoutEditor(overwrites, formerOwnerId);
  const permission_overwrites = ownerMayEdit(ctx, channel) ? withEditor(revoked, ctx.user.id) : revoked;
  await editRoom(ctx, roomId, { permission_overwrites });
}

interface Access {
  readonly channel: Channel;
  readonly server: RoleHierarchy["server"];
  /** The room's current overwrites, limited to the permissions that the bot may set. */
  readonly overwrites: APIOverwrite[];
  readonly userLimit: number;
}

async function fetchAccess(ctx: MemberContext, roomId: string): Promise<Access> {
  const [channel, { server, bot }] = await Promise.all([ctx.discord.channels.get(roomId), fetchRoleHierarchy(ctx)]);
  const { permission_overwrites = [], user_limit = 0 } = channel.type === ChannelType.GuildVoice ? channel : {};
  const overwrites = keepSettable(permission_overwrites, computePermissions(server, bot));
  return { channel, server, overwrites, userLimit: user_limit };
}

async function editRoom(ctx: MemberContext, roomId: string, changes: RESTPatchAPIChannelJSONBody): Promise<void> {
  await ctx.discord.channels.edit(roomId, changes, {
    reason: withServerLocale(ctx).t("/room used by {name}", { name: ctx.user.username }),
  });
}

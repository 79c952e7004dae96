import { type APIOverwrite, ChannelType, OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";
import type { Permission } from "edgewise";
import { computePermissions, findMissingPermissions, type RoleHierarchy, toPermissionBits } from "edgewise/members";
import { copyBits, isEmptyOverwrite, noBits } from "./overwrites.ts";

const { ViewChannel, ManageMessages, Administrator } = PermissionFlagsBits;

const inPosts: readonly Permission[] = ["SendMessages", "AddReactions", "SendMessagesInThreads"];

/** What a lock takes away in each type of channel. Threads and forum posts follow their parent's overwrites. */
const lockedPermissions: ReadonlyMap<ChannelType, readonly Permission[]> = new Map([
  [ChannelType.GuildText, [...inPosts, "CreatePublicThreads", "CreatePrivateThreads"]],
  [ChannelType.GuildAnnouncement, [...inPosts, "CreatePublicThreads"]],
  [ChannelType.GuildForum, inPosts],
  [ChannelType.GuildMedia, inPosts],
  [ChannelType.GuildVoice, ["SendMessages", "AddReactions", "Speak"]],
  [ChannelType.GuildStageVoice, ["SendMessages", "AddReactions", "RequestToSpeak"]],
]);

/** Narrower than `isStaffRole`: ordinary roles often keep a permission such as Mention Everyone, and must be locked. */
const moderatorPermissions = toPermissionBits([
  "Administrator",
  "ManageGuild",
  "ManageRoles",
  "ManageChannels",
  "ManageMessages",
  "BanMembers",
  "KickMembers",
  "ModerateMembers",
]);

export function listLockedPermissions(type: ChannelType): readonly Permission[] {
  return lockedPermissions.get(type) ?? [];
}

/** The roles that a lock doesn't silence: those with moderation permissions, and those that were granted commands. */
export function listModeratorRoles({ server }: RoleHierarchy, grantedRoleIds: readonly string[]): string[] {
  const common = BigInt(server.roles.find(({ id }) => id === server.id)?.permissions ?? 0);
  return server.roles
    .filter(
      ({ id, permissions }) => grantedRoleIds.includes(id) || BigInt(permissions) & ~common & moderatorPermissions,
    )
    .map(({ id }) => id)
    .filter((id) => id !== server.id);
}

export interface LockInput {
  readonly hierarchy: RoleHierarchy;
  readonly type: ChannelType;
  /** The channel's overwrites without the lock. */
  readonly overwrites: readonly APIOverwrite[];
  /** The roles and members that must still be able to speak. */
  readonly staffIds: readonly string[];
  /**
   * The roles of the moderator who locked it. Staff often get to speak through an ordinary role such as Verified, so
   * they keep what the ordinary roles among these allow.
   */
  readonly moderatorRoles: readonly string[];
}

export interface LockPlan {
  /** The channel's overwrites with the lock. */
  readonly overwrites: APIOverwrite[];
  /** What members can still do, because Discord lets the bot deny only the permissions that it has. */
  readonly uncovered: Permission[];
}

/**
 * Denies the permissions to @everyone, and removes them from every ordinary role or member that is explicitly allowed
 * them. Staff and the bot are allowed exactly what they could do before.
 */
export function planLock({ hierarchy, type, overwrites, staffIds, moderatorRoles }: LockInput): LockPlan {
  const { server, bot } = hierarchy;
  const channelModerators = overwrites.filter(({ id, allow }) => id !== server.id && BigInt(allow) & ManageMessages);
  const staff = new Set([bot.id, ...staffIds, ...channelModerators.map(({ id }) => id)]);

  const locked = listLockedPermissions(type);
  const usable = findMemberPermissions(hierarchy, overwrites, staff) & toPermissionBits(locked);
  const unheld = findMissingPermissions(computePermissions(server, bot), locked);
  const uncovered = unheld.filter((permission) => usable & toPermissionBits([permission]));
  const mask = toPermissionBits(locked) & ~toPermissionBits(unheld);
  if ((usable & mask) === 0n) return { overwrites: [...overwrites], uncovered };

  const planned = new Map(overwrites.map((overwrite) => [overwrite.id, overwrite]));
  const edit = (id: string, type: OverwriteType, bits: bigint, side?: "allow" | "deny"): void => {
    const source = side ? { ...noBits, [side]: String(bits) } : noBits;
    const edited = copyBits(planned.get(id) ?? { id, type, ...noBits }, bits, source);
    if (planned.has(id) || !isEmptyOverwrite(edited)) planned.set(id, edited);
  };
  const keepAccess = (id: string, type: OverwriteType, roles: readonly string[]): void => {
    const before = computeIgnoringView(hierarchy, overwrites, type === OverwriteType.Member ? id : "", roles);
    if (!(before & Administrator)) edit(id, type, before & mask, "allow");
  };

  edit(server.id, OverwriteType.Role, mask, "deny");
  for (const { id, type, allow } of overwrites) {
    if (id !== server.id && !staff.has(id)) edit(id, type, BigInt(allow) & mask);
  }

  const ordinaryRoles = moderatorRoles.filter((id) => !staff.has(id));
  for (const { id, managed } of server.roles) {
    const isBotsOwn = managed && bot.member.roles.includes(id);
    if (staff.has(id) && !isBotsOwn) keepAccess(id, OverwriteType.Role, [id, ...ordinaryRoles]);
  }
  for (const { id, type } of channelModerators) {
    if (type === OverwriteType.Member && id !== bot.id) keepAccess(id, type, ordinaryRoles);
  }
  keepAccess(bot.id, OverwriteType.Member, bot.member.roles);
  return { overwrites: [...planned.values()], uncovered };
}

/** Everything that someone who isn't staff might be able to do in the channel, or nothing if they can't see it. */
function findMemberPermissions(
  hierarchy: RoleHierarchy,
  overwrites: readonly APIOverwrite[],
  staff: ReadonlySet<string>,
): bigint {
  const { server } = hierarchy;
  const roleSets = server.roles.filter(({ id }) => !staff.has(id)).map(({ id }) => (id === server.id ? [] : [id]));
  const allowed = overwrites.filter(({ id }) => !staff.has(id)).reduce((bits, { allow }) => bits | BigInt(allow), 0n);
  const canView = (roles: string[]): bigint =>
    computePermissions(server, { id: "", member: { roles } }, overwrites) & ViewChannel;
  if (!(allowed & ViewChannel) && !roleSets.some(canView)) return 0n;
  return roleSets.reduce((bits, roles) => bits | computeIgnoringView(hierarchy, overwrites, "", roles), allowed);
}

/** The permissions that these roles give in the channel, assuming that another role lets their member see it. */
function computeIgnoringView(
  { server }: RoleHierarchy,
  overwrites: readonly APIOverwrite[],
  id: string,
  roles: readonly string[],
): bigint {
  const view = { id, type: OverwriteType.Member, allow: String(ViewChannel), deny: "0" };
  return computePermissions(server, { id, member: { roles: [...roles] } }, [...overwrites, view]);
}

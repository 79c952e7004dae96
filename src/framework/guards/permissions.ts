import { type APIOverwrite, ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import { type Channel, isThread, type Member, type Role } from "../entities.ts";

export type Permission = keyof typeof PermissionFlagsBits;

const { Administrator, ViewChannel, ReadMessageHistory } = PermissionFlagsBits;
const allPermissions = Object.values(PermissionFlagsBits).reduce((all, bit) => all | bit, 0n);

/** An overwrite can carry these bits too, but Discord ignores them there. */
const serverWide = toPermissionBits([
  "Administrator",
  "ManageGuild",
  "BanMembers",
  "KickMembers",
  "ModerateMembers",
  "ViewAuditLog",
  "ViewGuildInsights",
  "ChangeNickname",
  "ManageNicknames",
  "CreateGuildExpressions",
  "ManageGuildExpressions",
]);

/**
 * Whether a command that needs this acts on the server and not on its channel. That includes Manage Roles, whose bit
 * means Manage Permissions in a channel.
 */
export function isServerWide(permission: Permission): boolean {
  return permission === "ManageRoles" || (serverWide & PermissionFlagsBits[permission]) !== 0n;
}

export function toPermissionBits(permissions: readonly Permission[]): bigint {
  return permissions.reduce((bits, name) => bits | PermissionFlagsBits[name], 0n);
}

/** Pass the channel if they are held in one, since threads and voice channels ask for others. */
export function findMissingPermissions(
  held: bigint,
  needed: readonly Permission[] = [],
  channel?: Channel,
): Permission[] {
  if (held & Administrator) return [];
  const wanted = channel ? [...new Set(needed.flatMap((name) => getPermissionsNeededIn(channel, name)))] : needed;
  return wanted.filter((name) => !(held & PermissionFlagsBits[name]));
}

function getPermissionsNeededIn(channel: Channel, permission: Permission): Permission[] {
  const isVoice = channel.type === ChannelType.GuildVoice || channel.type === ChannelType.GuildStageVoice;
  if (permission === "ReadMessageHistory" && isVoice) return [permission, "Connect"];
  if (permission !== "SendMessages" || !isThread(channel)) return [permission];
  return channel.thread_metadata?.locked ? ["SendMessagesInThreads", "ManageThreads"] : ["SendMessagesInThreads"];
}

/** The name that Discord's own settings show. */
export function permissionLabel(permission: Permission): string {
  if (permission === "ModerateMembers") return "Timeout Members";
  return permission.replace("Guild", "Server").replace(/(?<=[a-z])(?=[A-Z])/g, " ");
}

export interface ServerRoles {
  readonly id: string;
  readonly owner_id: string;
  readonly roles: readonly Role[];
}

/** Discord's own calculation, for when no interaction supplies the result. Pass a channel's overwrites if any. */
export function computePermissions(
  server: ServerRoles,
  { id, member }: Pick<Member, "id" | "member">,
  overwrites: readonly APIOverwrite[] = [],
): bigint {
  let held = server.roles
    .filter((role) => role.id === server.id || member.roles.includes(role.id))
    .reduce((bits, role) => bits | BigInt(role.permissions), 0n);
  if (id === server.owner_id || held & Administrator) return allPermissions;

  for (const subjects of [[server.id], member.roles, [id]]) {
    const layer = overwrites.filter((overwrite) => subjects.includes(overwrite.id));
    for (const { deny } of layer) held &= ~BigInt(deny);
    for (const { allow } of layer) held |= BigInt(allow) & ~serverWide;
  }
  if (overwrites.length > 0 && !(held & ViewChannel)) return 0n;
  return isTimedOut(member) ? held & (ViewChannel | ReadMessageHistory) : held;
}

export function isTimedOut({ communication_disabled_until: until }: Member["member"]): boolean {
  return typeof until === "string" && Date.parse(until) > Date.now();
}

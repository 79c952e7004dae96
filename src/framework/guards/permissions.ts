import { type APIOverwrite, ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import { type Channel, isThread, type Member, type Role } from "../entities.ts";

/** The name of a Discord permission, such as `"BanMembers"`. */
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

/** Combines permissions into Discord's bit field. */
export function toPermissionBits(permissions: readonly Permission[]): bigint {
  return permissions.reduce((bits, name) => bits | PermissionFlagsBits[name], 0n);
}

/** For permissions in a channel, pass the channel, because threads and voice channels require different ones. */
export function findMissingPermissions(
  granted: bigint,
  needed: readonly Permission[] = [],
  channel?: Channel,
): Permission[] {
  if (needed.length === 0 || granted & Administrator) return [];
  const wanted = channel ? [...new Set(needed.flatMap((name) => getPermissionsNeededIn(channel, name)))] : needed;
  return wanted.filter((name) => !(granted & PermissionFlagsBits[name]));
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

/** Computes permissions as Discord does, for when no interaction supplies them. For a channel, pass its overwrites. */
export function computePermissions(
  server: ServerRoles,
  { id, member }: Pick<Member, "id" | "member">,
  overwrites: readonly APIOverwrite[] = [],
): bigint {
  let granted = server.roles
    .filter((role) => role.id === server.id || member.roles.includes(role.id))
    .reduce((bits, role) => bits | BigInt(role.permissions), 0n);
  if (id === server.owner_id || granted & Administrator) return allPermissions;

  for (const subjects of [[server.id], member.roles, [id]]) {
    const layer = overwrites.filter((overwrite) => subjects.includes(overwrite.id));
    for (const { deny } of layer) granted &= ~BigInt(deny);
    for (const { allow } of layer) granted |= BigInt(allow) & ~serverWide;
  }
  if (overwrites.length > 0 && !(granted & ViewChannel)) return 0n;
  return isTimedOut(member) ? granted & (ViewChannel | ReadMessageHistory) : granted;
}

/** Whether the member is in a timeout right now. */
export function isTimedOut({ communication_disabled_until: until }: Member["member"]): boolean {
  return typeof until === "string" && Date.parse(until) > Date.now();
}

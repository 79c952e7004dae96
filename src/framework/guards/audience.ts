import { type APIOverwrite, OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";
import { computePermissions, type ServerRoles, toPermissionBits } from "./permissions.ts";

/** What decides who can read a channel. For a thread, pass its parent's overwrites and `nsfw`. */
export interface ChannelAccess {
  readonly overwrites: readonly APIOverwrite[];
  readonly isPrivateThread?: boolean;
  /** Whether it is age-restricted. */
  readonly nsfw?: boolean;
}

interface Reader {
  readonly id: string;
  readonly roles: readonly string[];
}

const { ViewChannel, ReadMessageHistory, ManageThreads } = PermissionFlagsBits;
const readingBits = ViewChannel | ReadMessageHistory;
const moderatorBits = toPermissionBits([
  "ManageGuild",
  "ManageMessages",
  "BanMembers",
  "KickMembers",
  "ModerateMembers",
]);

/**
 * Whether someone who can read `target` may be unable to read `source`, so that copying text would reveal it. It goes
 * by roles and overwrites, and leaves out bots' own roles and `ignoredIds`, which should include the bot. A member with
 * an overwrite is judged by their roles in `memberRoles`, or else as if they had none.
 */
export function hasWiderAudience(
  server: ServerRoles,
  target: ChannelAccess,
  source: ChannelAccess,
  ignoredIds: readonly string[] = [],
  memberRoles: ReadonlyMap<string, readonly string[]> = new Map(),
): boolean {
  if (source.nsfw && !target.nsfw) return true;
  const members = [...target.overwrites, ...source.overwrites]
    .filter(({ type }) => type === OverwriteType.Member)
    .map(({ id }) => ({ id, roles: memberRoles.get(id) ?? [] }));
  return [...listRoleReaders(server, target, source), ...members].some((reader) => {
    const inTarget = getPermissions(server, reader, target.overwrites);
    if (ignoredIds.includes(reader.id) || !(inTarget & ViewChannel)) return false;
    // A private thread's members are unknown, so assume the worst on both sides.
    const needed = (inTarget & readingBits) | (source.isPrivateThread ? ManageThreads : 0n);
    return (getPermissions(server, reader, source.overwrites) & needed) !== needed;
  });
}

/** Someone with each role, and someone who also has a role that the source shuts out. */
function listRoleReaders(server: ServerRoles, target: ChannelAccess, source: ChannelAccess): Reader[] {
  const deniedIds = source.overwrites
    .filter(({ id, type, deny }) => type === OverwriteType.Role && id !== server.id && BigInt(deny) & readingBits)
    .map(({ id }) => id);
  return server.roles
    .filter(({ id, managed }) => !managed || target.overwrites.some((overwrite) => overwrite.id === id))
    .flatMap(({ id, permissions }) => {
      const roles = id === server.id ? [] : [id];
      // Otherwise a "Muted" or "Unverified" role would make every channel too private for a moderators' log.
      const combined = BigInt(permissions) & moderatorBits ? [] : deniedIds.map((denied) => [...roles, denied]);
      return [roles, ...combined].map((each) => ({ id, roles: each }));
    });
}

function getPermissions(server: ServerRoles, { id, roles }: Reader, overwrites: readonly APIOverwrite[]): bigint {
  return computePermissions(server, { id, member: { roles: [...roles] } }, overwrites);
}

import { type APIOverwrite, OverwriteType } from "discord-api-types/v10";
import { computePermissions, findMissingPermissions, type Permission, type ServerRoles } from "./permissions.ts";

/** What decides who can read a channel. For a thread, pass its parent's overwrites. */
export interface ChannelAccess {
  readonly overwrites: readonly APIOverwrite[];
  readonly isPrivateThread?: boolean;
}

/**
 * Whether someone who can read `target` may be unable to read `source`, so that copying text would reveal it. It goes
 * by roles and overwrites, and leaves out bots' own roles. A member with an overwrite is judged as if they had no
 * roles, unless they are among `ignoredIds`, which should include the bot.
 */
export function hasWiderAudience(
  server: ServerRoles,
  target: ChannelAccess,
  source: ChannelAccess,
  ignoredIds: readonly string[] = [],
): boolean {
  const roleIds = server.roles.filter(({ id, managed }) => !managed || hasOverwrite(target, id)).map(({ id }) => id);
  const memberIds = target.overwrites.filter(({ type }) => type === OverwriteType.Member).map(({ id }) => id);
  const readers = [
    ...roleIds.map((id) => ({ id, roles: id === server.id ? [] : [id] })),
    ...memberIds.map((id) => ({ id, roles: [] })),
  ];
  return readers.some(({ id, roles }) => {
    const can = ({ overwrites }: ChannelAccess, needed: readonly Permission[]): boolean =>
      findMissingPermissions(computePermissions(server, { id, member: { roles } }, overwrites), needed).length === 0;
    // A private thread's members are unknown, so assume the worst on both sides.
    const neededInSource: Permission[] = source.isPrivateThread ? ["ViewChannel", "ManageThreads"] : ["ViewChannel"];
    return !ignoredIds.includes(id) && can(target, ["ViewChannel"]) && !can(source, neededInSource);
  });
}

function hasOverwrite({ overwrites }: ChannelAccess, id: string): boolean {
  return overwrites.some((overwrite) => overwrite.id === id);
}

import { type APIOverwrite, OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";

const { Connect, ManageChannels, ManageRoles, ViewChannel } = PermissionFlagsBits;

type Overwrites = readonly APIOverwrite[];

/** Discord lets a bot set only the permissions that it holds, and Manage Permissions only as an administrator. */
export function keepSettable(overwrites: Overwrites, botPermissions: bigint): APIOverwrite[] {
  const within = (bits: string): string => String(BigInt(bits) & botPermissions & ~ManageRoles);
  return overwrites.map(({ id, type, allow, deny }) => ({ id, type, allow: within(allow), deny: within(deny) }));
}

export function withAdmitted(overwrites: Overwrites, userIds: readonly string[]): APIOverwrite[] {
  return applyChange(overwrites, userIds, OverwriteType.Member, { allow: ViewChannel | Connect });
}

/** Also denies every role that has an overwrite, since a role's allow would override @everyone's deny. */
export function withLock(overwrites: Overwrites, everyoneId: string): APIOverwrite[] {
  const roleIds = overwrites.filter(({ type }) => type === OverwriteType.Role).map(({ id }) => id);
  return applyChange(overwrites, [...new Set([everyoneId, ...roleIds])], OverwriteType.Role, { deny: Connect });
}

/** Undoes `withLock` and `withAdmitted`, given the overwrites from before. Whatever else has changed since stays. */
export function withoutLock(overwrites: Overwrites, before: Overwrites, everyoneId: string): APIOverwrite[] {
  return overwrites.flatMap((overwrite) => {
    const original = before.find(({ id }) => id === overwrite.id);
    if (overwrite.type === OverwriteType.Role) {
      const wasLocked = (original || overwrite.id === everyoneId) && BigInt(overwrite.deny) & Connect;
      return wasLocked ? restore(overwrite, original, Connect) : overwrite;
    }
    const entry = ViewChannel | Connect;
    return (BigInt(overwrite.allow) & entry) === entry ? restore(overwrite, original, entry) : overwrite;
  });
}

/**
 * Lets the owner edit this one channel in Discord. They get neither Manage Permissions nor Move Members, with which they
 * could undo what staff have set or pull people in from elsewhere.
 */
export function withEditor(overwrites: Overwrites, ownerId: string): APIOverwrite[] {
  return applyChange(overwrites, [ownerId], OverwriteType.Member, { allow: ManageChannels });
}

export function withoutEditor(overwrites: Overwrites, formerOwnerId: string | undefined): APIOverwrite[] {
  return overwrites.flatMap((one) => (one.id === formerOwnerId ? restore(one, undefined, ManageChannels) : one));
}

/** Sets these permissions back to how `original` had them. An overwrite that is left empty is dropped. */
function restore(overwrite: APIOverwrite, original: APIOverwrite | undefined, bits: bigint): APIOverwrite[] {
  const merge = (side: "allow" | "deny"): string =>
    String((BigInt(overwrite[side]) & ~bits) | (BigInt(original?.[side] ?? 0) & bits));
  const [allow, deny] = [merge("allow"), merge("deny")];
  return allow === "0" && deny === "0" ? [] : [{ ...overwrite, allow, deny }];
}

function applyChange(
  overwrites: Overwrites,
  ids: readonly string[],
  type: OverwriteType,
  { allow = 0n, deny = 0n },
): APIOverwrite[] {
  const replacements = ids.map((id) => {
    const current = overwrites.find((overwrite) => overwrite.id === id);
    const allowed = (BigInt(current?.allow ?? 0) | allow) & ~deny;
    const denied = (BigInt(current?.deny ?? 0) | deny) & ~allow;
    return { id, type, allow: String(allowed), deny: String(denied) };
  });
  return [...overwrites.filter(({ id }) => !ids.includes(id)), ...replacements];
}

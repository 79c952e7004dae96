import { type APIOverwrite, OverwriteType } from "discord-api-types/v10";
import { snowflake } from "edgewise";
import { permissionBits } from "edgewise/members";
import * as z from "zod";

const overwriteSchema = z.object({
  id: snowflake,
  type: z.enum(OverwriteType),
  allow: permissionBits,
  deny: permissionBits,
});

/** How a lock changed one overwrite. There is no `before` if the lock created it. */
export const overwriteChange = z.object({ before: overwriteSchema.optional(), after: overwriteSchema });

export type OverwriteChange = z.output<typeof overwriteChange>;

type Bits = Pick<APIOverwrite, "allow" | "deny">;

export const noBits: Bits = { allow: "0", deny: "0" };

/** The permissions that are set differently in the two overwrites. */
function findDifference(a: Bits, b: Bits): bigint {
  return (BigInt(a.allow) ^ BigInt(b.allow)) | (BigInt(a.deny) ^ BigInt(b.deny));
}

/** Copies how the permissions in `mask` are set in `source`, and leaves the others as they are. */
export function copyBits(overwrite: APIOverwrite, mask: bigint, source: Bits): APIOverwrite {
  const merge = (side: keyof Bits): string => String((BigInt(overwrite[side]) & ~mask) | (BigInt(source[side]) & mask));
  return { id: overwrite.id, type: overwrite.type, allow: merge("allow"), deny: merge("deny") };
}

export function isEmptyOverwrite(overwrite: Bits): boolean {
  return findDifference(overwrite, noBits) === 0n;
}

/** Lists the overwrites in `to` that are new or different. */
export function listChanges(from: readonly APIOverwrite[], to: readonly APIOverwrite[]): OverwriteChange[] {
  return to.flatMap((after) => {
    const before = from.find(({ id }) => id === after.id);
    return before && findDifference(before, after) === 0n ? [] : [{ before, after }];
  });
}

/**
 * Takes a lock's changes back out of a channel's current overwrites, one permission at a time. Whatever someone has
 * edited or deleted since is kept as they left it, and a change that was never applied is ignored.
 */
export function revertChanges(current: readonly APIOverwrite[], changes: readonly OverwriteChange[]): APIOverwrite[] {
  return current.flatMap((overwrite) => {
    const change = changes.find(({ after }) => after.id === overwrite.id);
    if (!change) return [overwrite];
    const { before = noBits, after } = change;
    const untouched = findDifference(before, after) & ~findDifference(overwrite, after);
    const reverted = copyBits(overwrite, untouched, before);
    return !change.before && isEmptyOverwrite(reverted) ? [] : [reverted];
  });
}

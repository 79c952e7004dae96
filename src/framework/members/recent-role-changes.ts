import type { GuildContext } from "../context.ts";
import type { Member } from "../entities.ts";
import { memoryValue } from "../storage/memory.ts";
import { minute } from "../text/duration.ts";

/** No interaction is still being answered after this long. */
const rememberFor = minute;

interface RecentChanges {
  readonly at: number;
  /** Whether the member should now have each role that was changed. */
  readonly held: ReadonlyMap<string, boolean>;
}

/** By user ID, oldest first. Memory is enough, because a click that races with a change keeps the object awake. */
const getRecentChanges = memoryValue(() => new Map<string, RecentChanges>());

/** Call it before making the requests, since one that fails may still take effect. */
export function rememberRoleChange(
  ctx: GuildContext,
  userId: string,
  { add, remove }: { readonly add: readonly string[]; readonly remove: readonly string[] },
): void {
  const recent = getRecentChanges(ctx);
  const at = Date.now();
  for (const [id, changes] of recent) {
    if (at - changes.at < rememberFor) break;
    recent.delete(id);
  }
  const held = new Map(recent.get(userId)?.held);
  for (const roleId of add) held.set(roleId, true);
  for (const roleId of remove) held.set(roleId, false);
  recent.delete(userId);
  recent.set(userId, { at, held });
}

/** False if this copy of a member was made before one of the bot's own changes, as with two quick clicks. */
export function reflectsRecentChanges(ctx: GuildContext, { id, member }: Member): boolean {
  const changes = getRecentChanges(ctx).get(id);
  if (!changes || Date.now() - changes.at >= rememberFor) return true;
  return [...changes.held].every(([roleId, isHeld]) => member.roles.includes(roleId) === isHeld);
}

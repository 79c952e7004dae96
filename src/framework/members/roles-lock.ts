import { AsyncLocalStorage } from "node:async_hooks";
import type { GuildContext } from "../context.ts";

interface HeldLock {
  readonly key: string;
  /** Background work that was started under the lock can outlive it, and must then wait like any other. */
  isReleased: boolean;
}

const heldLocks = new AsyncLocalStorage<readonly HeldLock[]>();

/**
 * Runs `work` while nothing else changes this member's roles. `changeRoles` takes the lock itself, so use this only to
 * keep your own records in step with a change. The lock is reentrant: `work` may call `changeRoles`.
 */
export function withRolesLock<T>(ctx: GuildContext, userId: string, work: () => Promise<T>): Promise<T> {
  const key = `roles/${ctx.guildId}/${userId}`;
  const held = heldLocks.getStore() ?? [];
  if (held.some((lock) => lock.key === key && !lock.isReleased)) return work();
  return ctx.lock(key, async () => {
    const lock: HeldLock = { key, isReleased: false };
    try {
      return await heldLocks.run([...held, lock], work);
    } finally {
      lock.isReleased = true;
    }
  });
}

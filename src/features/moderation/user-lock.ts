import type { GuildContext } from "edgewise";

/** Serializes actions on one user. Otherwise an expiring tempban could lift the ban that replaces it. */
export function withUserLock<T>(ctx: GuildContext, userId: string, work: () => Promise<T>): Promise<T> {
  return ctx.lock(`moderation/${userId}`, work);
}

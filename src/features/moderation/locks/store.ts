import { type GuildContext, persistedMap, snowflake } from "edgewise";
import * as z from "zod";
import { overwriteChange } from "./overwrites.ts";

// `locks` says what should be locked, and `lockChanges` says what the bot has changed on Discord to get there. A
// channel can be covered by its own lock and the server's at once, but its changes are saved only once.

/** How many replaced locks are remembered for `/undo`. */
const maxEarlierLocks = 5;

const lockTerms = z.object({
  /** Also the ID of its case. */
  id: z.string(),
  expiresAt: z.number().optional(),
  /** See `LockInput`. */
  moderatorRoles: z.array(snowflake),
  /** For a server lock, the channels that have been unlocked one by one since. */
  except: z.array(snowflake).default([]),
  /** Where members were told about the lock, and will be told when it ends. */
  noticeChannelId: snowflake.optional(),
});

export const lockSchema = lockTerms.extend({
  /** The locks that this one replaced, newest first. */
  earlier: z.array(lockTerms),
});

export type Lock = z.output<typeof lockSchema>;

export const locksName = "moderation.locks";

/** By the ID of the channel, or of the server for a server lock. */
export const locks = persistedMap(locksName, { schema: lockSchema });

/** By channel ID. A locked thread has an empty list, because threads have no overwrites. */
export const lockChanges = persistedMap("moderation.lock-changes", { schema: z.array(overwriteChange) });

/** The lock that covers a channel: its own, or else the server's. */
export function findLock(ctx: GuildContext, channelId: string): Lock | undefined {
  const serverLock = locks.get(ctx, ctx.guildId);
  return locks.get(ctx, channelId) ?? (serverLock?.except.includes(channelId) ? undefined : serverLock);
}

/** Adds a lock, in place of any that the target already has. */
export function addLock(ctx: GuildContext, targetId: string, terms: z.input<typeof lockTerms>): void {
  const replaced = locks.get(ctx, targetId);
  const earlier = replaced ? [lockTerms.parse(replaced), ...replaced.earlier].slice(0, maxEarlierLocks) : [];
  locks.set(ctx, targetId, { except: [], ...terms, earlier });
}

/** Removes the target's lock as if it had never been added, which brings back the one that it replaced. */
export function withdrawLock(ctx: GuildContext, targetId: string): void {
  const [previous, ...earlier] = locks.get(ctx, targetId)?.earlier ?? [];
  if (previous) locks.set(ctx, targetId, { ...previous, earlier });
  else locks.delete(ctx, targetId);
}

/** Opens one channel while the rest of the server stays locked. */
export function exemptFromServerLock(ctx: GuildContext, channelId: string): void {
  const lock = locks.get(ctx, ctx.guildId);
  if (lock) locks.set(ctx, ctx.guildId, { ...lock, except: [...new Set([...lock.except, channelId])] });
}

/** The channels of a target that the bot has changed, and that no lock covers anymore. */
export function listChannelsToRestore(ctx: GuildContext, targetId: string): string[] {
  return lockChanges
    .entries(ctx)
    .filter(([channelId]) => targetId === ctx.guildId || targetId === channelId)
    .filter(([channelId, changes]) => !(changes.length > 0 ? findLock(ctx, channelId) : locks.get(ctx, channelId)))
    .map(([channelId]) => channelId);
}

/** The channels and threads that have a lock of their own. */
export function listLockedChannels(ctx: GuildContext): string[] {
  return locks.entries(ctx).flatMap(([targetId]) => (targetId === ctx.guildId ? [] : targetId));
}

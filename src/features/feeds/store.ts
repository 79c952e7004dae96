import { cachedList, type GuildContext, localMap, mention, UserError } from "edgewise";
import { type Feed, feedTable } from "./schema.ts";

const maxFeeds = 25;

export const savedFeeds = cachedList("feeds", feedTable, {
  omit: ["seen"],
  savedAt: "createdAt",
  validate({ kind, target, channelId }, others) {
    if (others.some((other) => other.kind === kind && other.target === target && other.channelId === channelId)) {
      throw new UserError("That feed has already been added to {channel}.", { channel: mention.channel(channelId) });
    }
    if (others.length >= maxFeeds) {
      throw new UserError(
        "A server can have up to {max} feeds, including watched releases. Remove one with `/feed remove` first.",
        { max: maxFeeds },
      );
    }
  },
});

export interface SeenItems {
  readonly marks: string[];
  /** The marks were read back from Postgres after a wipe, so they may be missing the latest posts. */
  readonly mayBeStale?: boolean;
}

/** By feed ID. `isSaved` is false until the marks have been handed to the outbox. */
const seenItems = localMap<SeenItems & { readonly isSaved: boolean }>("feeds.seen");

export async function insertFeed(ctx: GuildContext, feed: Feed, seen: string[]): Promise<void> {
  await savedFeeds.save(ctx, feed, { seen });
  seenItems.set(ctx, feed.id, { marks: seen, isSaved: true });
}

export async function deleteFeed(ctx: GuildContext, id: string): Promise<void> {
  await savedFeeds.remove(ctx, id);
  seenItems.delete(ctx, id);
}

/** Queries Postgres only after a wipe. */
export async function loadSeenItems(ctx: GuildContext, id: string): Promise<SeenItems> {
  const local = seenItems.get(ctx, id);
  if (local) return local;
  const [row] = await ctx.db.select({ marks: feedTable.seen }).from(feedTable).where(savedFeeds.matchRow(ctx, id));
  if (!row) throw new Error(`The feed ${id} is no longer in Postgres`);
  const restored = { marks: row.marks, mayBeStale: true, isSaved: true };
  seenItems.set(ctx, id, restored);
  return restored;
}

/** Records a post in the object only, so that nothing can fail between the post and its record. */
export function recordSeenItems(ctx: GuildContext, id: string, marks: string[]): void {
  seenItems.set(ctx, id, { marks, isSaved: false });
}

/** Updates the marks of items that were already seen. Some feeds change these on every fetch, so they are not saved. */
export function refreshSeenItems(ctx: GuildContext, id: string, marks: string[]): void {
  const local = seenItems.get(ctx, id);
  if (!local || (!local.mayBeStale && local.marks.join() === marks.join())) return;
  seenItems.set(ctx, id, { marks, isSaved: local.isSaved });
}

/** Hands any new marks to the outbox, where they replace the feed's earlier ones. */
export function saveSeenItems(ctx: GuildContext, id: string): void {
  const local = seenItems.get(ctx, id);
  if (!local || local.isSaved) return;
  const statement = ctx.db.update(feedTable).set({ seen: local.marks }).where(savedFeeds.matchRow(ctx, id));
  ctx.outbox.write(statement, { key: `feeds.seen/${id}` });
  seenItems.set(ctx, id, { ...local, isSaved: true });
}

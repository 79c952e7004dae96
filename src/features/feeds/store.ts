import { and, eq, getTableColumns, type SQL } from "drizzle-orm";
import {
  cachedQuery,
  type Feature,
  type GuildContext,
  localMap,
  type PlanContext,
  personalData,
} from "../../framework/index.ts";
import { type Feed, feedTable } from "./schema.ts";

const { guildId: _guildId, createdAt: _createdAt, seen: _seen, ...feedColumns } = getTableColumns(feedTable);

export const cachedFeeds = cachedQuery<Feed[]>("feeds", ({ db, guildId }) =>
  db.select(feedColumns).from(feedTable).where(eq(feedTable.guildId, guildId)).orderBy(feedTable.createdAt),
);

export interface SeenItems {
  readonly marks: string[];
  /** The marks were read back from Postgres after a wipe, so they may be missing the latest posts. */
  readonly mayBeStale?: boolean;
}

/** By feed ID. `isSaved` is false until the marks have been handed to the outbox. */
const seenItems = localMap<SeenItems & { readonly isSaved: boolean }>("feeds.seen");

const matchFeed = ({ guildId }: GuildContext, id: string): SQL | undefined =>
  and(eq(feedTable.guildId, guildId), eq(feedTable.id, id));

/** Oldest first. */
export const getFeeds = cachedFeeds.get;

/** `validate` receives the server's other feeds, and throws to refuse this one. */
export async function insertFeed(
  ctx: GuildContext,
  feed: Feed,
  seen: string[],
  validate: (others: Feed[]) => void,
): Promise<void> {
  await cachedFeeds.change(ctx, async (others) => {
    validate(others);
    await ctx.db.insert(feedTable).values({ ...feed, guildId: ctx.guildId, seen });
    return [...others, feed];
  });
  seenItems.set(ctx, feed.id, { marks: seen, isSaved: true });
}

export async function deleteFeed(ctx: GuildContext, id: string): Promise<void> {
  await cachedFeeds.change(ctx, async (all) => {
    await ctx.db.delete(feedTable).where(matchFeed(ctx, id));
    return all.filter((feed) => feed.id !== id);
  });
  seenItems.delete(ctx, id);
}

/** Queries Postgres only after a wipe. */
export async function loadSeenItems(ctx: GuildContext, id: string): Promise<SeenItems> {
  const local = seenItems.get(ctx, id);
  if (local) return local;
  const [row] = await ctx.db.select({ marks: feedTable.seen }).from(feedTable).where(matchFeed(ctx, id));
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
  ctx.outbox.write(ctx.db.update(feedTable).set({ seen: local.marks }).where(matchFeed(ctx, id)), {
    key: `feeds.seen/${id}`,
  });
  seenItems.set(ctx, id, { ...local, isSaved: true });
}

export function fetchAllFeeds({ db }: PlanContext): Promise<{ guildId: string; id: string }[]> {
  return db.select({ guildId: feedTable.guildId, id: feedTable.id }).from(feedTable).orderBy(feedTable.createdAt);
}

export const memberData: Feature["memberData"] = {
  records: {
    added: {
      ...personalData.inRows(feedTable.addedBy, { unlink: true, omit: [feedTable.target, feedTable.seen] }),
      erase: cachedFeeds.forget,
    },
  },
};

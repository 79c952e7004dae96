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

export const feeds = cachedQuery<Feed[]>("feeds", ({ db, guildId }) =>
  db.select(feedColumns).from(feedTable).where(eq(feedTable.guildId, guildId)).orderBy(feedTable.createdAt),
);

/** The object's copy runs ahead of Postgres while `isSaved` is false. */
const memories = localMap<{ marks: string[]; isSaved: boolean }>("feeds.seen");

const is = ({ guildId }: GuildContext, id: string): SQL | undefined =>
  and(eq(feedTable.guildId, guildId), eq(feedTable.id, id));

/** Oldest first. */
export const feedsOf = feeds.get;

/** `admit` sees the server's other feeds, and may refuse. */
export async function insertFeed(
  ctx: GuildContext,
  feed: Feed,
  seen: string[],
  admit: (others: Feed[]) => void,
): Promise<void> {
  await feeds.change(ctx, async (others) => {
    admit(others);
    await ctx.db.insert(feedTable).values({ ...feed, guildId: ctx.guildId, seen });
    return [...others, feed];
  });
  memories.set(ctx, feed.id, { marks: seen, isSaved: true });
}

export async function deleteFeed(ctx: GuildContext, id: string): Promise<void> {
  await feeds.change(ctx, async (all) => {
    await ctx.db.delete(feedTable).where(is(ctx, id));
    return all.filter((feed) => feed.id !== id);
  });
  memories.delete(ctx, id);
}

export async function seenOf(ctx: GuildContext, id: string): Promise<string[]> {
  const memory = memories.get(ctx, id);
  if (memory) return memory.marks;
  const [row] = await ctx.db.select({ seen: feedTable.seen }).from(feedTable).where(is(ctx, id));
  if (!row) throw new Error(`The feed ${id} is no longer in Postgres`);
  memories.set(ctx, id, { marks: row.seen, isSaved: true });
  return row.seen;
}

/** In the object only, so that it cannot fail between a post and its record. */
export function noteSeen(ctx: GuildContext, id: string, marks: string[]): void {
  memories.set(ctx, id, { marks, isSaved: false });
}

/** For new marks of items that were seen already. Some feeds change these on every fetch, so Postgres is not woken. */
export function refreshSeen(ctx: GuildContext, id: string, marks: string[]): void {
  const memory = memories.get(ctx, id);
  if (memory && memory.marks.join() !== marks.join()) memories.set(ctx, id, { ...memory, marks });
}

/** Brings Postgres up to date, if it is behind. */
export async function saveSeen(ctx: GuildContext, id: string): Promise<void> {
  const memory = memories.get(ctx, id);
  if (!memory || memory.isSaved) return;
  await ctx.db.update(feedTable).set({ seen: memory.marks }).where(is(ctx, id));
  memories.set(ctx, id, { ...memory, isSaved: true });
}

export function everyFeed({ db }: PlanContext): Promise<{ guildId: string; id: string }[]> {
  return db.select({ guildId: feedTable.guildId, id: feedTable.id }).from(feedTable).orderBy(feedTable.createdAt);
}

export const memberData: Feature["memberData"] = {
  records: {
    added: {
      ...personalData.inRows(feedTable.addedBy, { unlink: true, omit: [feedTable.target, feedTable.seen] }),
      erase: feeds.forget,
    },
  },
};

import {
  assertUsableChannel,
  checkPing,
  clip,
  type ExternalResponse,
  fetchRoleHierarchy,
  findRoleToPing,
  type GuildContext,
  htmlToText,
  type MemberContext,
  type Message,
  mention,
  parseUserUrl,
  postingPermissions,
  UserError,
} from "../../framework/index.ts";
import { conditionsOf, download, feedNamedIn, readListing } from "./download.ts";
import { type Health, healths } from "./health.ts";
import { markAll } from "./newness.ts";
import { dueAt, poller, withFeed } from "./poll.ts";
import type { Feed, Source } from "./schema.ts";
import { releaseSources } from "./sources.ts";
import { deleteFeed, feedsOf, insertFeed } from "./store.ts";
import { itemView } from "./views.ts";

const maxFeeds = 25;
const maxTitleLength = 80;

/** What an admin asks for. The target is as they typed it. */
export type FeedDraft = Omit<Feed, "id" | "title">;

/** Reads the source once, and counts all that it lists now as seen. */
export async function addFeed(ctx: MemberContext, draft: FeedDraft): Promise<{ feed: Feed; warnings: string[] }> {
  const [warnings, { source, title, response }] = await Promise.all([checkDestination(ctx, draft), locate(ctx, draft)]);
  const listing = await readListing(source, response);
  const name = title ?? ((await htmlToText(listing.title ?? "")) || response.service);
  const feed = { ...draft, ...source, id: crypto.randomUUID(), title: clip(name.replace(/\s+/g, " "), maxTitleLength) };

  await insertFeed(ctx, feed, await markAll(listing.items), (others) => admit(feed, others));
  healths.set(ctx, feed.id, { checkedAt: Date.now(), conditions: conditionsOf(response) });
  await poller.schedule(ctx, { id: feed.id }, dueAt(ctx, feed.id));
  if (listing.encodingGuessed) {
    warnings.push(
      ctx.t("It names no valid encoding, so I read it as Western European. `/feed test` shows the result."),
    );
  }
  return { feed, warnings };
}

export async function removeFeed(ctx: GuildContext, id: string): Promise<void> {
  await withFeed(ctx, id, async () => {
    await deleteFeed(ctx, id);
    healths.delete(ctx, id);
    await poller.cancel(ctx, { id });
  });
}

/** Oldest first. A feed has no health between a wipe and its next poll. */
export async function listFeeds(ctx: GuildContext): Promise<{ feed: Feed; health: Health | undefined }[]> {
  return (await feedsOf(ctx)).map((feed) => ({ feed, health: healths.get(ctx, feed.id) }));
}

/** Tries all that a poll needs, but posts and records nothing. The preview is of the newest item, if there is one. */
export async function testFeed(ctx: MemberContext, feed: Feed): Promise<{ preview?: Message; warnings: string[] }> {
  const roleId = await findRoleToPing(ctx, feed.roleId);
  const [warnings, response] = await Promise.all([checkDestination(ctx, { ...feed, roleId }), download(ctx, feed)]);
  if (roleId !== feed.roleId) warnings.push(ctx.t("The role that it pinged was deleted, so it now pings nobody."));
  const [newest] = (await readListing(feed, response)).items;
  return { preview: newest && (await itemView(feed, newest)), warnings };
}

async function checkDestination(ctx: MemberContext, { channelId, roleId }: FeedDraft): Promise<string[]> {
  const standing = await fetchRoleHierarchy(ctx);
  await assertUsableChannel(ctx, standing, channelId, postingPermissions, ctx.user);
  const warning = checkPing(ctx, standing, roleId, ctx.user);
  return warning ? [warning] : [];
}

interface Located {
  readonly source: Source;
  readonly title?: string;
  readonly response: ExternalResponse;
}

async function locate(ctx: GuildContext, { kind, target: typed }: Source): Promise<Located> {
  const open = async (target: string, title?: string): Promise<Located> => ({
    source: { kind, target },
    title,
    response: await download(ctx, { kind, target }),
  });
  if (kind !== "feed") {
    const { target, title } = releaseSources[kind].resolve(typed.trim().replace(/^<(.*)>$/, "$1"));
    return open(target, title);
  }
  const page = await open(parseUserUrl(ctx, typed.replace(/^\s*feed:(\/\/)?/i, "")).href);
  const named = await feedNamedIn(page.response);
  return named ? open(named) : page;
}

function admit({ kind, target, channelId }: Feed, others: readonly Feed[]): void {
  if (others.some((other) => other.kind === kind && other.target === target && other.channelId === channelId)) {
    throw new UserError("{channel} gets that already.", { channel: mention.channel(channelId) });
  }
  if (others.length >= maxFeeds) {
    throw new UserError("A server can have {max} feeds and watches. Remove one with `/feed remove` first.", {
      max: maxFeeds,
    });
  }
}

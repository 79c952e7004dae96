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
import { buildConditionalHeaders, fetchSource, findFeedLink, parseListing } from "./download.ts";
import { feedHealth, type Health } from "./health.ts";
import { getDueTime, pollJob, withFeedLock } from "./jobs.ts";
import { markAll } from "./new-items.ts";
import type { Feed, Source } from "./schema.ts";
import { releaseSources } from "./sources.ts";
import { deleteFeed, getFeeds, insertFeed } from "./store.ts";
import { itemView } from "./views.ts";

const maxFeeds = 25;
const maxTitleLength = 80;

/** A feed as the admin entered it, before its target is resolved. */
export type FeedDraft = Omit<Feed, "id" | "title">;

/** Fetches the source once, and marks everything that it currently lists as seen. */
export async function addFeed(ctx: MemberContext, draft: FeedDraft): Promise<{ feed: Feed; warnings: string[] }> {
  const [warnings, { source, title, response }] = await Promise.all([
    checkDestination(ctx, draft),
    resolveSource(ctx, draft),
  ]);
  const listing = await parseListing(source, response);
  const name = title ?? ((await htmlToText(listing.title ?? "")) || response.service);
  const feed = { ...draft, ...source, id: crypto.randomUUID(), title: clip(name.replace(/\s+/g, " "), maxTitleLength) };

  await insertFeed(ctx, feed, await markAll(listing.items), (others) => assertCanAdd(feed, others));
  feedHealth.set(ctx, feed.id, { checkedAt: Date.now(), conditions: buildConditionalHeaders(response) });
  await pollJob.schedule(ctx, { id: feed.id }, getDueTime(ctx, feed.id));
  if (listing.encodingGuessed) {
    warnings.push(
      ctx.t(
        "This feed doesn't specify a valid text encoding, so I'm reading it as Western European text. Use `/feed test` to check that it looks right.",
      ),
    );
  }
  return { feed, warnings };
}

export async function removeFeed(ctx: GuildContext, id: string): Promise<void> {
  await withFeedLock(ctx, id, async () => {
    await deleteFeed(ctx, id);
    feedHealth.delete(ctx, id);
    await pollJob.cancel(ctx, { id });
  });
}

/** Oldest first. A feed has no health between a wipe and its next poll. */
export async function listFeeds(ctx: GuildContext): Promise<{ feed: Feed; health: Health | undefined }[]> {
  return (await getFeeds(ctx)).map((feed) => ({ feed, health: feedHealth.get(ctx, feed.id) }));
}

/** A dry run of a poll, which posts and records nothing. The preview shows the newest item, if there is one. */
export async function testFeed(ctx: MemberContext, feed: Feed): Promise<{ preview?: Message; warnings: string[] }> {
  const roleId = await findRoleToPing(ctx, feed.roleId);
  const [warnings, response] = await Promise.all([checkDestination(ctx, { ...feed, roleId }), fetchSource(ctx, feed)]);
  if (roleId !== feed.roleId)
    warnings.push(ctx.t("The role this feed used to ping was deleted, so its posts no longer ping anyone."));
  const [newest] = (await parseListing(feed, response)).items;
  return { preview: newest && (await itemView(feed, newest)), warnings };
}

async function checkDestination(ctx: MemberContext, { channelId, roleId }: FeedDraft): Promise<string[]> {
  const hierarchy = await fetchRoleHierarchy(ctx);
  await assertUsableChannel(ctx, hierarchy, channelId, postingPermissions, ctx.user);
  const warning = checkPing(ctx, hierarchy, roleId, ctx.user);
  return warning ? [warning] : [];
}

interface ResolvedSource {
  readonly source: Source;
  readonly title?: string;
  readonly response: ExternalResponse;
}

async function resolveSource(ctx: GuildContext, { kind, target: input }: Source): Promise<ResolvedSource> {
  const open = async (target: string, title?: string): Promise<ResolvedSource> => ({
    source: { kind, target },
    title,
    response: await fetchSource(ctx, { kind, target }),
  });
  if (kind !== "feed") {
    const { target, title } = releaseSources[kind].resolve(input.trim().replace(/^<(.*)>$/, "$1"));
    return open(target, title);
  }
  const page = await open(parseUserUrl(ctx, input.replace(/^\s*feed:(\/\/)?/i, "")).href);
  const named = await findFeedLink(page.response);
  return named ? open(named) : page;
}

function assertCanAdd({ kind, target, channelId }: Feed, others: readonly Feed[]): void {
  if (others.some((other) => other.kind === kind && other.target === target && other.channelId === channelId)) {
    throw new UserError("That feed has already been added to {channel}.", { channel: mention.channel(channelId) });
  }
  if (others.length >= maxFeeds) {
    throw new UserError(
      "A server can have up to {max} feeds, including watched releases. Remove one with `/feed remove` first.",
      {
        max: maxFeeds,
      },
    );
  }
}

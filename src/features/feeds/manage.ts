import {
  clip,
  type GuildContext,
  type MemberContext,
  type Message,
  mention,
  plainLine,
  postingPermissions,
} from "edgewise";
import { type ExternalResponse, parseUserUrl } from "edgewise/http";
import { refreshRoleHierarchy } from "edgewise/members";
import { assertUsableChannel, checkPing, findRoleToPing } from "edgewise/messages";
import { htmlToText } from "edgewise/text";
import { buildConditionalHeaders, fetchSource, findFeedLink, parseListing } from "./download.ts";
import { feedHealth, type Health } from "./health.ts";
import { getDueTime, pollJob } from "./jobs.ts";
import { markAll } from "./new-items.ts";
import type { Feed } from "./schema.ts";
import { releaseSources } from "./sources.ts";
import { deleteFeed, insertFeed, savedFeeds } from "./store.ts";
import { itemView } from "./views.ts";

const maxTitleLength = 80;

type Destination = Pick<Feed, "channelId" | "roleId">;

/** A feed as the admin entered it, before its target is resolved. */
interface FeedDraft extends Pick<Feed, "kind" | "channelId"> {
  readonly target?: string;
  readonly roleId?: string;
}

/** Fetches the source once, and marks everything that it currently lists as seen. Returns the confirmation. */
export async function addFeed(ctx: MemberContext, draft: FeedDraft): Promise<string> {
  const { kind, channelId, roleId = null } = draft;
  const [pingWarning, { target, name, response }] = await Promise.all([
    checkDestination(ctx, { channelId, roleId }),
    resolveSource(ctx, draft),
  ]);
  const listing = await parseListing({ kind, target }, response);
  const fullTitle = name ?? ((await htmlToText(listing.title ?? "")) || response.service);
  const title = clip(fullTitle.replace(/\s+/g, " "), maxTitleLength);
  const feed = { id: crypto.randomUUID(), kind, target, title, channelId, roleId, addedBy: ctx.user.id };

  await insertFeed(ctx, feed, await markAll(listing.items));
  feedHealth.set(ctx, feed.id, { checkedAt: Date.now(), conditions: buildConditionalHeaders(response) });
  await pollJob.schedule(ctx, { id: feed.id }, getDueTime(ctx, feed.id));

  const values = { feed: plainLine(title), channel: mention.channel(channelId) };
  const lines = [
    ctx.t("Added **{feed}**. New items will be posted in {channel}.", values),
    pingWarning,
    listing.encodingGuessed &&
      ctx.t(
        "This feed doesn't specify a valid text encoding, so I'm reading it as Western European text. Use `/feed test` to check that it looks right.",
      ),
  ];
  return lines.filter(Boolean).join("\n");
}

export async function removeFeed(ctx: GuildContext, id: string): Promise<void> {
  await deleteFeed(ctx, id);
  feedHealth.delete(ctx, id);
  await pollJob.cancel(ctx, { id });
}

/** Oldest first. A feed has no health between a wipe and its next poll. */
export async function listFeeds(ctx: GuildContext): Promise<{ feed: Feed; health: Health | undefined }[]> {
  return (await savedFeeds.get(ctx)).map((feed) => ({ feed, health: feedHealth.get(ctx, feed.id) }));
}

/** A dry run of a poll, which posts and records nothing. The preview shows the newest item, if there is one. */
export async function testFeed(ctx: MemberContext, feed: Feed): Promise<Message> {
  const { t } = ctx;
  const roleId = await findRoleToPing(ctx, feed.roleId);
  const [warning, response] = await Promise.all([checkDestination(ctx, { ...feed, roleId }), fetchSource(ctx, feed)]);
  const [newest] = (await parseListing(feed, response)).items;
  const channel = mention.channel(feed.channelId);
  const lines = [
    newest
      ? t("The feed is working. Here's how a post will look in {channel}.", { channel })
      : t("The feed is working, but it has no items yet."),
    warning,
    roleId !== feed.roleId && t("The role this feed used to ping was deleted, so its posts no longer ping anyone."),
  ];
  return { ...(newest && (await itemView(feed, newest))), content: lines.filter(Boolean).join("\n") };
}

/** Throws if the bot cannot post there. Returns a warning if its ping would notify nobody. */
async function checkDestination(ctx: MemberContext, { channelId, roleId }: Destination): Promise<string | undefined> {
  const hierarchy = await refreshRoleHierarchy(ctx);
  await assertUsableChannel(ctx, hierarchy, channelId, postingPermissions, ctx.user);
  return checkPing(ctx, hierarchy, roleId, ctx.user);
}

interface ResolvedSource {
  readonly target: string;
  /** Only release sources have one. A feed's title comes from its content. */
  readonly name?: string;
  readonly response: ExternalResponse;
}

/** Turns the admin's input into the target to store, and downloads it. */
async function resolveSource(ctx: GuildContext, { kind, target: input = "" }: FeedDraft): Promise<ResolvedSource> {
  if (kind !== "feed") {
    const { target, title } = releaseSources[kind].resolve(input.trim().replace(/^<(.*)>$/, "$1"));
    return { target, name: title, response: await fetchSource(ctx, { kind, target }) };
  }
  const url = parseUserUrl(ctx, input.replace(/^\s*feed:(\/\/)?/i, "")).href;
  const page = await fetchSource(ctx, { kind, target: url });
  const target = await findFeedLink(page);
  return target ? { target, response: await fetchSource(ctx, { kind, target }) } : { target: url, response: page };
}

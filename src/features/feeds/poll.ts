import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  type GuildContext,
  hasDiscordCode,
  ignoreDiscordErrors,
  type Message,
  reportFailure,
  withServerLocale,
} from "edgewise";
import { isDiscordBlock } from "edgewise/errors";
import type { ExternalResponse } from "edgewise/http";
import { alertAdmins, buildRolePing, findRoleToPing, sendWithFallback } from "edgewise/messages";
import { buildConditionalHeaders, fetchSource, parseListing } from "./download.ts";
import { isLegacyMark } from "./fingerprint.ts";
import { feedHealth, type Health, parseRetryAfter, shouldAlert } from "./health.ts";
import type { Listing } from "./item.ts";
import { findNewItems, type NewItem } from "./new-items.ts";
import { findPostedItems } from "./recovery.ts";
import type { Feed } from "./schema.ts";
import { feedSettings } from "./settings.ts";
import { loadSeenItems, recordSeenItems, refreshSeenItems, type SeenItems } from "./store.ts";
import { alertView, digestView, formatTitle, itemView, withoutUrls } from "./views.ts";

/** The most messages that one poll sends, so that a burst of items cannot flood the channel. */
const maxPosts = 5;

const invalidUrlCodes = [Code.InvalidFormBodyOrContentType, Code.MessageBlockedByHarmfulLinksFilter];
const blockedCodes = [Code.MessageWasBlockedByAutomaticModeration, Code.MessageBlockedByHarmfulLinksFilter];

export type PollOutcome = { readonly posted: number } | { readonly problem: string };

/** Posts the new items and records the feed's health. Call it while holding the feed's lock. */
export async function pollFeed(ctx: GuildContext, feed: Feed): Promise<PollOutcome> {
  const before = feedHealth.get(ctx, feed.id) ?? { checkedAt: 0, conditions: {} };
  // This is outside the `try`, because a Postgres failure is not the feed's fault.
  const seen = await loadSeenItems(ctx, feed.id);
  let response: ExternalResponse | undefined;
  try {
    // Marks from version 0.1 are converted with a full download, before the feed has a chance to change.
    const needsConversion = seen.marks.length > 0 && seen.marks.every(isLegacyMark);
    response = await fetchSource(ctx, feed, needsConversion ? {} : before.conditions);
    const isUnchanged = response.status === 304;
    const posted = isUnchanged ? 0 : await postNewItems(ctx, feed, await parseListing(feed, response), seen);
    const conditions = isUnchanged ? before.conditions : buildConditionalHeaders(response);
    feedHealth.set(ctx, feed.id, { checkedAt: Date.now(), conditions, alertedAt: before.alertedAt });
    return { posted };
  } catch (error) {
    // A block is not the feed's fault, and the job resumes when Discord accepts calls again.
    if (isDiscordBlock(error)) throw error;
    return { problem: await recordFailure(ctx, feed, before, error, response) };
  }
}

/** Posts the oldest first. Beyond `maxPosts`, the older items share one digest. Only the first message pings. */
async function postNewItems(ctx: GuildContext, feed: Feed, listing: Listing, seen: SeenItems): Promise<number> {
  const comparison = await findNewItems(listing.items, seen.marks);
  const alreadyPosted = seen.mayBeStale ? await findPostedItems(ctx, feed, comparison.fresh) : [];
  const fresh = comparison.fresh.filter((item) => !alreadyPosted.includes(item));
  const known = [...alreadyPosted.map(({ mark }) => mark), ...comparison.marks];
  if (alreadyPosted.length > 0) recordSeenItems(ctx, feed.id, known);
  else refreshSeenItems(ctx, feed.id, known);
  if (fresh.length === 0) return 0;

  const roleId = await findRoleToPing(ctx, feed.roleId);
  const { publish } = ctx.settings.get(feedSettings);
  let marks = known;
  async function post(items: readonly NewItem[], view: Message, title?: string): Promise<void> {
    const message = { ...view, ...buildRolePing(marks === known ? roleId : null) };
    const send = (version: Message): Promise<unknown> =>
      sendWithFallback(ctx, feed.channelId, version, { once: `${feed.id}/${items[0]?.key}`, title, publish });
    const markSeen = (): void => {
      marks = [...items.map(({ mark }) => mark), ...marks];
      recordSeenItems(ctx, feed.id, marks);
    };
    try {
      if (!(await ignoreDiscordErrors(send(message), ...invalidUrlCodes))) await send(withoutUrls(message));
      markSeen();
    } catch (error) {
      // Skip the blocked item so that later ones can post. The poll still fails, so admins hear if it keeps happening.
      if (hasDiscordCode(error, ...blockedCodes)) markSeen();
      throw error;
    }
  }

  const earlier = fresh.length > maxPosts ? fresh.splice(maxPosts - 1) : [];
  if (earlier.length > 0) await post(earlier, await digestView(withServerLocale(ctx), feed, earlier));
  for (const item of fresh.toReversed()) await post([item], await itemView(feed, item), await formatTitle(item));
  return fresh.length + earlier.length;
}

async function recordFailure(
  ctx: GuildContext,
  feed: Feed,
  before: Health,
  error: unknown,
  response: ExternalResponse | undefined,
): Promise<string> {
  const now = Date.now();
  const problem = reportFailure(ctx, error);
  const { since = now, failures = 0 } = before.trouble ?? {};
  const notBefore = parseRetryAfter(response?.headers.get("Retry-After"), now);
  const health = { ...before, checkedAt: now, trouble: { since, failures: failures + 1, problem, notBefore } };
  feedHealth.set(ctx, feed.id, health);
  ctx.log.warn("Could not poll a feed", { feed: feed.id, kind: feed.kind, failures: failures + 1 });

  const recipients = { ...feed, alertChannel: ctx.settings.get(feedSettings).alertChannel };
  const alert = alertView(withServerLocale(ctx), feed, problem);
  if (shouldAlert(health, error) && (await alertAdmins(ctx, recipients, alert))) {
    feedHealth.set(ctx, feed.id, { ...health, alertedAt: now });
  }
  return problem;
}

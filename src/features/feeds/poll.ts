import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  alertAdmins,
  buildRolePing,
  type ExternalResponse,
  findRoleToPing,
  type GuildContext,
  hasDiscordCode,
  ignoreDiscordErrors,
  isDiscordBlock,
  job,
  type Message,
  reportFailure,
  second,
  sendWithFallback,
  tryOrLog,
  withServerLocale,
} from "../../framework/index.ts";
import { conditionsOf, download, readListing } from "./download.ts";
import { isLegacyMark } from "./fingerprint.ts";
import { callsForAlert, type Health, healths, nextPollAt, retryTimeOf } from "./health.ts";
import type { Listing } from "./item.ts";
import { findNewItems, type NewItem } from "./newness.ts";
import type { Feed } from "./schema.ts";
import { featureId, feedSettings } from "./settings.ts";
import { everyFeed, feedsOf, noteSeen, refreshSeen, saveSeen, seenOf } from "./store.ts";
import { alertView, digestView, itemView, titleOf, withoutAddresses } from "./views.ts";

/** For one poll, which thus floods no channel and stays inside the Free plan's 50 subrequests. */
const maxPosts = 5;
/** After a wipe, a server's feeds start this far apart. */
const stagger = 2 * second;

const badAddress = [Code.InvalidFormBodyOrContentType, Code.MessageBlockedByHarmfulLinksFilter];
const blocked = [Code.MessageWasBlockedByAutomaticModeration, Code.MessageBlockedByHarmfulLinksFilter];

export type PollOutcome = { readonly posted: number } | { readonly problem: string };

/** Runs `work` on the feed as it is now, alone. The answer is `undefined` if the feed is gone. */
export function withFeed<T>(ctx: GuildContext, id: string, work: (feed: Feed) => Promise<T>): Promise<T | undefined> {
  return ctx.lock(`feeds/${id}`, async () => {
    const feed = (await feedsOf(ctx)).find((known) => known.id === id);
    return feed && work(feed);
  });
}

/** One timer for each feed. Cron rings them all, and those that are not due go back to sleep. */
export const poller = job({
  name: "feeds.poll",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  async plan(ctx) {
    const servers = Map.groupBy(await everyFeed(ctx), ({ guildId }) => guildId);
    return [...servers].flatMap(([guildId, feeds]) =>
      feeds.map(({ id }, place) => ({ guildId, payload: { id }, dueAt: new Date(Date.now() + place * stagger) })),
    );
  },
  async run(ctx, { id }) {
    if (!ctx.settings.isOn(featureId)) return undefined;
    return withFeed(ctx, id, async (feed) => {
      if (dueAt(ctx, id).getTime() <= Date.now()) await poll(ctx, feed);
      await saveSeen(ctx, id);
      return dueAt(ctx, id);
    });
  },
});

export function dueAt(ctx: GuildContext, id: string): Date {
  const health = healths.get(ctx, id);
  return new Date(health ? nextPollAt(health, ctx.settings.get(feedSettings).interval) : 0);
}

/** Posts what is new and records how it went. Call it inside `withFeed`. */
async function poll(ctx: GuildContext, feed: Feed): Promise<PollOutcome> {
  const before = healths.get(ctx, feed.id) ?? { checkedAt: 0, conditions: {} };
  // Outside the `try`, since trouble with Postgres is not the feed's.
  const seen = await seenOf(ctx, feed.id);
  let response: ExternalResponse | undefined;
  try {
    // Marks from version 0.1 are converted with a full download, before the feed has a chance to change.
    const needsConversion = seen.length > 0 && seen.every(isLegacyMark);
    response = await download(ctx, feed, needsConversion ? {} : before.conditions);
    const isUnchanged = response.status === 304;
    const posted = isUnchanged ? 0 : await postNew(ctx, feed, await readListing(feed, response), seen);
    const conditions = isUnchanged ? before.conditions : conditionsOf(response);
    healths.set(ctx, feed.id, { checkedAt: Date.now(), conditions, alertedAt: before.alertedAt });
    return { posted };
  } catch (error) {
    // It is not the feed's fault, and the job resumes when Discord takes calls again.
    if (isDiscordBlock(error)) throw error;
    return { problem: await recordFailure(ctx, feed, before, error, response) };
  }
}

/** Oldest first. Past `maxPosts`, the older items share one message. Only the first message pings. */
async function postNew(ctx: GuildContext, feed: Feed, listing: Listing, seen: string[]): Promise<number> {
  const { fresh, marks: known } = await findNewItems(listing.items, seen);
  refreshSeen(ctx, feed.id, known);
  if (fresh.length === 0) return 0;

  const roleId = await findRoleToPing(ctx, feed.roleId);
  const { publish } = ctx.settings.get(feedSettings);
  let marks = known;
  async function post(covered: readonly NewItem[], view: Message, title?: string): Promise<void> {
    const message = { ...view, ...buildRolePing(marks === known ? roleId : null) };
    const send = (version: Message): Promise<unknown> =>
      sendWithFallback(ctx, feed.channelId, version, { once: `${feed.id}/${covered[0]?.key}`, title, publish });
    const cover = (): void => {
      marks = [...covered.map(({ mark }) => mark), ...marks];
      noteSeen(ctx, feed.id, marks);
    };
    try {
      if (!(await ignoreDiscordErrors(send(message), ...badAddress))) await send(withoutAddresses(message));
      cover();
    } catch (error) {
      // The poll still fails, so that admins hear of it if it keeps happening, but the item holds back no later one.
      if (hasDiscordCode(error, ...blocked)) cover();
      throw error;
    }
  }

  const earlier = fresh.length > maxPosts ? fresh.splice(maxPosts - 1) : [];
  if (earlier.length > 0) await post(earlier, await digestView(withServerLocale(ctx), feed, earlier));
  for (const item of fresh.toReversed()) await post([item], await itemView(feed, item), await titleOf(item));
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
  const notBefore = retryTimeOf(response?.headers.get("Retry-After"), now);
  const health = { ...before, checkedAt: now, trouble: { since, failures: failures + 1, problem, notBefore } };
  healths.set(ctx, feed.id, health);
  ctx.log.warn("A feed failed", { feed: feed.id, kind: feed.kind, failures: failures + 1 });

  const addresses = { ...feed, alertChannel: ctx.settings.get(feedSettings).alertChannel };
  if (
    callsForAlert(health, error) &&
    (await alertAdmins(ctx, addresses, alertView(withServerLocale(ctx), feed, problem)))
  ) {
    healths.set(ctx, feed.id, { ...health, alertedAt: now });
  }
  return problem;
}

/** Polls whether or not it is due. If Postgres misses the record, the timer makes up for it. */
export function pollNow(ctx: GuildContext, id: string): Promise<PollOutcome | undefined> {
  return withFeed(ctx, id, async (feed) => {
    const outcome = await poll(ctx, feed);
    const isSaved = await tryOrLog(ctx, saveSeen(ctx, id));
    await poller.schedule(ctx, { id }, isSaved ? dueAt(ctx, id) : new Date());
    return outcome;
  });
}

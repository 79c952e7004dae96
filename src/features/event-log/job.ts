import {
  DiscordError,
  type GuildContext,
  type JobContext,
  job,
  localValue,
  minute,
  second,
  sendMessage,
} from "edgewise";
import { isDiscordBlock, isTransient } from "edgewise/errors";
import { type Continuation, continueJob } from "edgewise/jobs";
import { ChannelDirectory } from "edgewise/members";
import { type Deleters, findDeleters } from "./attribution.ts";
import { clearProblem, reportProblem } from "./destinations.ts";
import { buildPosts } from "./posts.ts";
import {
  countEvents,
  deleteEventsUpTo,
  findNewestEvent,
  listEvents,
  listEventsUpTo,
  type QueuedEvent,
} from "./queue.ts";

/** A batch is posted once nothing has happened for this long, so that a burst and its audit log entries stay together. */
export const quietTime = 2 * second;
const maxWait = 10 * second;
/** Each message of a purge counts toward this. */
const maxBatchSize = 2_000;
/** Enough for a post and its retries, and for an alert if it fails. */
const callsPerPost = 8;

interface Batch {
  readonly key: string;
  readonly lastId: number;
  readonly deleters: Deleters;
}

/** The batch is fixed before its first post, so that after a restart the same events get the same idempotency keys. */
const currentBatch = localValue<Batch>("event-log.batch");

/** Posts the queued events, one batch in each run. */
export const postEvents = job({
  name: "event-log.post",
  retry: {
    attempts: 300,
    backoff: { max: 5 * minute },
    shouldRetry: isTransient,
    // One batch that can't be posted must not hold up the log forever.
    async onGiveUp(ctx): Promise<void> {
      finishBatch(ctx, currentBatch.get(ctx)?.lastId ?? listNextBatch(ctx).at(-1)?.id ?? 0);
      if (countEvents(ctx) > 0) await postEvents.schedule(ctx, {});
    },
  },
  async run(ctx): Promise<Date | Continuation | undefined> {
    const dueAt = findDueTime(ctx);
    if (!dueAt || dueAt.getTime() > Date.now()) return dueAt;
    const batch = currentBatch.get(ctx) ?? (await startBatch(ctx));
    if (ctx.settings.isOn("event-log") && !(await postBatch(ctx, batch))) return continueJob();
    finishBatch(ctx, batch.lastId);
    return findDueTime(ctx);
  },
});

function findDueTime(ctx: GuildContext): Date | undefined {
  const [[oldest], newest] = [listEvents(ctx, 1), findNewestEvent(ctx)];
  if (!oldest || !newest) return undefined;
  return new Date(currentBatch.get(ctx) ? 0 : Math.min(newest.queuedAt + quietTime, oldest.queuedAt + maxWait));
}

function listNextBatch(ctx: GuildContext): QueuedEvent[] {
  let size = 0;
  return listEvents(ctx, maxBatchSize).filter(({ event }) => {
    size += event.kind === "purges" ? event.messageIds.length : 1;
    return size <= maxBatchSize;
  });
}

async function startBatch(ctx: GuildContext): Promise<Batch> {
  const queued = listNextBatch(ctx);
  const lastId = queued.at(-1)?.id ?? 0;
  const deleters = await findDeleters(
    ctx,
    queued.map(({ event }) => event),
    lastId,
  );
  const batch = { key: crypto.randomUUID(), lastId, deleters };
  currentBatch.set(ctx, batch);
  return batch;
}

function finishBatch(ctx: GuildContext, lastId: number): void {
  deleteEventsUpTo(ctx, lastId);
  currentBatch.delete(ctx);
}

/** Returns false if it ran out of calls. Posts are built anew each time, so they follow the latest permissions. */
async function postBatch(ctx: JobContext, { key, lastId, deleters }: Batch): Promise<boolean> {
  const directory = await ChannelDirectory.fetch(ctx);
  const events = listEventsUpTo(ctx, lastId).map(({ event }) => event);
  const channelIds = events.flatMap((event) => ("channelId" in event && event.channelId) || []);
  if (!(await directory.locate(channelIds))) return false;
  const later = listEvents(ctx, 100, lastId).map(({ event }) => event);

  for (const [channelId, posts] of await buildPosts(ctx, { directory, events, later, deleters })) {
    try {
      for (const [index, post] of posts.entries()) {
        if (ctx.callsLeft() < callsPerPost) return false;
        await sendMessage(ctx, channelId, post, { once: `event-log/${key}/${index}` });
      }
      if (posts.length > 0) clearProblem(ctx, channelId);
    } catch (error) {
      if (!(error instanceof DiscordError) || isTransient(error) || isDiscordBlock(error)) throw error;
      await reportProblem(ctx, channelId, error, directory.hierarchy.server.owner_id);
    }
  }
  return true;
}

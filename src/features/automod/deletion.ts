import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  day,
  type GuildContext,
  hour,
  ignoreDiscordErrors,
  localMap,
  memoryValue,
  mention,
  reportFailure,
  second,
  withServerLocale,
} from "edgewise";
import { isDiscordBlock, isTransient } from "edgewise/errors";
import { callsLeft } from "edgewise/jobs";
import { deleteMessage, maxBulkDelete, unreachableMessageCodes } from "edgewise/messages";
import { waitAtMost } from "edgewise/time";
import { coalescedJob } from "./coalesced-job.ts";
import type { MessageRef } from "./filters/index.ts";

// A message is stored first, and deleted as soon as its batch of events has been handled. A job picks up whatever had
// to wait, failed or was cut off by a restart.

/** One call a second for each channel keeps a flood in 20 channels well under Discord's global limit. */
const callInterval = second;
const retryDelay = 5 * second;
/** Left for retries, and for the other features that handle the same batch of events. */
const reservedCalls = 25;
const callsPerForumPost = 3;

interface ChannelQueue {
  readonly ids: Set<string>;
  /** When the next call may start. It is infinite while one is running. */
  readyAt: number;
}

/** The channel of each message that is waiting, by message ID. */
const waiting = localMap<string>("automod.deletions", { lifetime: day });
/** Why Discord last refused a deletion, by channel ID. */
const refusals = localMap<string>("automod.refused-deletions", { lifetime: hour });
const getMemory = memoryValue((): { queues?: Map<string, ChannelQueue>; isStarting?: boolean } => ({}));

const deletions = coalescedJob("automod.delete");

export const deletionJob = deletions.define(async (ctx) => {
  // One slow channel must not hold up the next round for the others.
  await waitAtMost(callInterval, deleteReady(ctx));
  const left = [...getQueues(ctx).values()].filter(({ ids }) => ids.size > 0);
  if (left.length === 0) return undefined;
  const readyAt = Math.min(...left.map(({ readyAt }) => (Number.isFinite(readyAt) ? readyAt : 0)));
  return new Date(Math.max(readyAt, Date.now() + callInterval / 2));
});

/** Deletes the messages as soon as Discord allows, even if the object restarts first. */
export function queueDeletions(ctx: GuildContext, messages: readonly MessageRef[]): void {
  if (messages.length === 0) return;
  const queues = getQueues(ctx);
  for (const { id, channelId } of messages) {
    if (enqueue(queues, channelId, id)) waiting.set(ctx, id, channelId);
  }
  deletions.runWithin(ctx, callInterval);
  const memory = getMemory(ctx);
  if (memory.isStarting) return;
  memory.isStarting = true;
  queueMicrotask(() => {
    memory.isStarting = false;
    void deleteReady(ctx);
  });
}

/** Explains where Discord has refused deletions in the last hour. Pass `channelIds` to leave out other channels. */
export function listDeletionProblems(ctx: GuildContext, channelIds?: readonly string[]): string[] {
  const refused = refusals.entries(ctx).filter(([channelId]) => channelIds?.includes(channelId) ?? true);
  return [...Map.groupBy(refused, ([, problem]) => problem)].map(([problem, entries]) =>
    ctx.t("I couldn't delete messages in {channels}. {problem}", {
      channels: { list: entries.slice(0, 5).map(([channelId]) => mention.channel(channelId)) },
      problem,
    }),
  );
}

function getQueues(ctx: GuildContext): Map<string, ChannelQueue> {
  const memory = getMemory(ctx);
  if (memory.queues) return memory.queues;
  memory.queues = new Map();
  for (const [id, channelId] of waiting.entries(ctx)) enqueue(memory.queues, channelId, id);
  return memory.queues;
}

/** Returns false if the message was waiting already. */
function enqueue(queues: Map<string, ChannelQueue>, channelId: string, id: string): boolean {
  const queue = queues.get(channelId) ?? { ids: new Set(), readyAt: 0 };
  queues.set(channelId, queue);
  const isNew = !queue.ids.has(id);
  queue.ids.add(id);
  return isNew;
}

/** Serves as many channels as this invocation has calls for, starting with those that have waited longest. */
async function deleteReady(ctx: GuildContext): Promise<void> {
  let budget = callsLeft() - reservedCalls;
  const served = [...getQueues(ctx)]
    .filter(([, { ids, readyAt }]) => ids.size > 0 && readyAt <= Date.now())
    .sort(([, a], [, b]) => a.readyAt - b.readyAt)
    .filter(([channelId, { ids }]) => {
      budget -= ids.has(channelId) ? callsPerForumPost + 1 : 1;
      return budget >= 0;
    });
  await Promise.all(served.map(([channelId, queue]) => deleteFromChannel(withServerLocale(ctx), channelId, queue)));
}

/** It never throws. */
async function deleteFromChannel(ctx: GuildContext, channelId: string, queue: ChannelQueue): Promise<void> {
  const startedAt = Date.now();
  const ids = [...queue.ids].slice(0, maxBulkDelete);
  const reason = ctx.t("Automod");
  queue.readyAt = Infinity;
  try {
    // Only the first message of a forum post has the same ID as its channel.
    if (ids.includes(channelId)) await deletePostIfUnanswered(ctx, channelId, reason);
    await Promise.all(ids.map((id) => deleteMessage(ctx, { channelId, id }, reason)));
    if (refusals.get(ctx, channelId)) refusals.delete(ctx, channelId);
  } catch (error) {
    const problem = reportFailure(ctx, error);
    if (isTransient(error) || isDiscordBlock(error)) {
      queue.readyAt = Date.now() + retryDelay;
      return;
    }
    refusals.set(ctx, channelId, problem);
  }
  queue.readyAt = startedAt + callInterval;
  for (const id of ids) {
    queue.ids.delete(id);
    waiting.delete(ctx, id);
  }
}

/** Deleting only a post's first message leaves its title visible, but other members' replies must be kept. */
async function deletePostIfUnanswered({ discord }: GuildContext, postId: string, reason: string): Promise<void> {
  const limit = 50;
  const messages = await ignoreDiscordErrors(discord.channels.getMessages(postId, { limit }), Code.UnknownChannel);
  // Without Read Message History the list is empty, so the first message must be in it.
  const starter = messages?.find(({ id }) => id === postId)?.author;
  if (!starter || !messages?.every(({ author }) => author.bot || author.id === starter.id)) return;
  await ignoreDiscordErrors(discord.channels.delete(postId, { reason }), ...unreachableMessageCodes);
}

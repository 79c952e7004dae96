import { findChannel } from "../commands/lookup.ts";
import type { GuildContext } from "../context.ts";
import { type ChannelLocation, getChannelLocation, isInChannels, isThread } from "../entities.ts";
import { reportFailure } from "../errors/failure.ts";
import { localMap } from "../storage/local.ts";
import { day, minute } from "../text/duration.ts";

/** Reactions have no `channelType`, nor have the messages of older companions. */
interface ChannelEvent {
  readonly channelId: string;
  readonly channelType?: number;
}

/** A thread never moves. The lifetime only keeps old ones from piling up. */
const locations = localMap<ChannelLocation>("places", { lifetime: 30 * day });

/** Gives `work` an event's place. Events name no thread's parent, so the first in each thread waits for Discord. */
export function withChannelLocation<T>(
  ctx: GuildContext,
  event: ChannelEvent,
  work: (place: ChannelLocation) => T,
): T | Promise<T> {
  const { channelId, channelType: type } = event;
  const known = type === undefined || isThread({ type }) ? locations.get(ctx, channelId) : { channelId };
  return known ? work(known) : fetchLocation(ctx, event).then(work);
}

/** Runs `work`, unless the event is in one of these channels or in a thread of one. */
export function runUnlessInChannels(
  ctx: GuildContext,
  channelIds: readonly string[],
  event: ChannelEvent,
  work: () => unknown,
): unknown {
  if (channelIds.length === 0) return work();
  return withChannelLocation(ctx, event, (place) => (isInChannels(place, channelIds) ? undefined : work()));
}

async function fetchLocation(ctx: GuildContext, { channelId, channelType }: ChannelEvent): Promise<ChannelLocation> {
  const channel = await findChannel(ctx, channelId).catch((error: unknown) => {
    // What is known to be a thread is not guessed at. Anything else most likely is none.
    if (channelType !== undefined) throw error;
    reportFailure(ctx, error);
    return undefined;
  });
  const place = channel ? getChannelLocation(channel) : { channelId };
  if (channel) locations.set(ctx, channelId, place);
  else if (channelType === undefined) locations.set(ctx, channelId, place, minute);
  return place;
}

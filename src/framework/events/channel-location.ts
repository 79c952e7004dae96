import { findChannel } from "../commands/lookup.ts";
import type { GuildContext } from "../context.ts";
import { type ChannelLocation, getChannelLocation, isInChannels, isThread } from "../entities.ts";
import { reportFailure } from "../errors/failure.ts";
import { localMap } from "../storage/local.ts";
import { day, minute } from "../text/duration.ts";

/** `channelType` is missing from reactions, and from the messages of older companions. */
interface ChannelEvent {
  readonly channelId: string;
  readonly channelType?: number;
}

/** A thread's parent never changes. The lifetime only keeps old entries from piling up. */
const locations = localMap<ChannelLocation>("places", { lifetime: 30 * day });

/** Calls `work` with the event's location. Events don't include a thread's parent, so it is fetched once per thread. */
export function withChannelLocation<T>(
  ctx: GuildContext,
  event: ChannelEvent,
  work: (location: ChannelLocation) => T,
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
  return withChannelLocation(ctx, event, (location) => (isInChannels(location, channelIds) ? undefined : work()));
}

async function fetchLocation(ctx: GuildContext, { channelId, channelType }: ChannelEvent): Promise<ChannelLocation> {
  const channel = await findChannel(ctx, channelId).catch((error: unknown) => {
    // A known thread needs its parent. A channel of unknown type is probably not a thread, so carry on without one.
    if (channelType !== undefined) throw error;
    reportFailure(ctx, error);
    return undefined;
  });
  const location = channel ? getChannelLocation(channel) : { channelId };
  if (channel) locations.set(ctx, channelId, location);
  else if (channelType === undefined) locations.set(ctx, channelId, location, minute);
  return location;
}

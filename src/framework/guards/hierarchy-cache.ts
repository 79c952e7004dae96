import { waitAtMost } from "../../platform/timeout.ts";
import type { GuildContext } from "../context.ts";
import { type Member, roleSchema, toMember } from "../entities.ts";
import type { CompanionState, EventFeed } from "../services/companion.ts";
import { localValue } from "../storage/local.ts";
import { memoryValue } from "../storage/memory.ts";
import type { ServerRoles } from "./permissions.ts";

// Gateway events keep a stored copy of the role hierarchy up to date. The object can't tell from its events whether
// more are on their way, so before each use it asks the link, which the companion tells about every pending change.

export interface HierarchyData {
  readonly server: ServerRoles & { readonly name: string };
  readonly bot: Member;
  /** Set if it came from the cache instead of from Discord. */
  readonly isCached?: true;
}

export interface CacheEntry {
  readonly data: HierarchyData;
  /** The entry is only valid on this feed, because events may have been lost before the next one began. */
  readonly feed: EventFeed;
  /** The last event that was applied. */
  readonly seq: number;
}

/** Beyond this, fetching from Discord is quicker. */
const linkTimeoutMs = 1_000;

/** It may be out of date, so read it through `loadHierarchy`. */
export const hierarchyCache = localValue<CacheEntry>("role-hierarchy");
/** Counts role events, so that a fetch can tell whether one overtook it. */
export const getRoleEventCount = memoryValue(() => ({ total: 0 }));

/** Returns the cached hierarchy if the link confirms that it is current, and otherwise fetches it. */
export async function loadHierarchy(ctx: GuildContext): Promise<HierarchyData> {
  if (!hierarchyCache.get(ctx)) return reloadHierarchy(ctx);
  const state = await fetchLinkState(ctx);
  // Read it again, since events may have arrived in the meantime.
  const entry = hierarchyCache.get(ctx);
  if (entry && isSameFeed(entry.feed, state?.roleFeed)) return { ...entry.data, isCached: true };
  return reloadHierarchy(ctx, Promise.resolve(state));
}

/** Fetches the hierarchy in one round trip, and caches it if a companion can keep it up to date. */
export async function reloadHierarchy(ctx: GuildContext, linkState = fetchLinkState(ctx)): Promise<HierarchyData> {
  const { discord, guildId, config } = ctx;
  const eventsBefore = getRoleEventCount(ctx).total;
  const [{ id, name, owner_id, roles }, member, state] = await Promise.all([
    discord.guilds.get(guildId),
    discord.guilds.getMember(guildId, config.DISCORD_APPLICATION_ID),
    linkState,
  ]);
  const data = { server: { id, name, owner_id, roles }, bot: toMember(member) };
  const feed = state?.roleFeed;
  if (feed && getRoleEventCount(ctx).total === eventsBefore) {
    const previous = hierarchyCache.get(ctx);
    const seq = previous && isSameFeed(previous.feed, feed) ? previous.seq : 0;
    const server = { ...data.server, roles: roles.map((role) => roleSchema.parse(role)) };
    hierarchyCache.set(ctx, { data: { ...data, server }, feed, seq });
  } else if (state?.online === false) {
    hierarchyCache.delete(ctx);
  }
  return data;
}

export function isSameFeed(feed: EventFeed, other: EventFeed | undefined): boolean {
  return feed.connectedAt === other?.connectedAt && feed.sessionId === other.sessionId;
}

/** Never throws, since the hierarchy can be fetched without the link. */
async function fetchLinkState({ config, companion, log }: GuildContext): Promise<CompanionState | undefined> {
  if (!config.COMPANION_SECRET) return undefined;
  try {
    return await waitAtMost(linkTimeoutMs, companion.state());
  } catch (error) {
    log.warn("Could not ask the companion's link whether the cached roles are current", { error });
    return undefined;
  }
}

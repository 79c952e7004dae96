import type { APIGatewaySessionStartLimit } from "discord-api-types/v10";

/** The share of the day's identifies that may be spent without waiting. */
const FREE_SHARE = 0.1;
/** The share that is never spent: Discord resets the token of a bot that runs out. */
const RESERVED_SHARE = 0.5;

/**
 * How long to wait before starting a session. Once the free share is used, the remaining identifies are spread over the
 * rest of the day. The count comes from Discord and the wait comes first, so a crash loop cannot bypass it.
 */
export function computeIdentifyDelay(limit: APIGatewaySessionStartLimit, shardCount: number): number {
  const { total, remaining, reset_after: resetAfter } = limit;
  if (total - remaining < total * FREE_SHARE) return 0;
  const rounds = Math.floor((remaining - total * RESERVED_SHARE) / shardCount);
  return Math.ceil(resetAfter / (Math.max(rounds, 0) + 1));
}

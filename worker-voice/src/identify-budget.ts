import type { APIGatewaySessionStartLimit } from "discord-api-types/v10";

/** The share of the day's identifies that may be spent without waiting. */
const FREE_SHARE = 0.1;
/** The share that is never spent: Discord resets the token of a bot that runs out. */
const RESERVED_SHARE = 0.5;

/**
 * How long to wait before starting a session. Past the free share, what is left is spread over the rest of the day.
 * The count is Discord's own and the wait comes before the identify, so crashing and restarting skips nothing.
 */
export function computeIdentifyDelay(limit: APIGatewaySessionStartLimit, shardCount: number): number {
  const { total, remaining, reset_after: resetAfter } = limit;
  if (total - remaining < total * FREE_SHARE) return 0;
  const rounds = Math.floor((remaining - total * RESERVED_SHARE) / shardCount);
  return Math.ceil(resetAfter / (Math.max(rounds, 0) + 1));
}

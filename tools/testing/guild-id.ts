import { getNextFlushTime } from "../../src/host/flush-time.ts";
import { snowflake } from "../sandbox/discord/world/snowflake.ts";

/** A server's ID decides in which of the first 30 seconds of an hour it writes to Postgres. These steps span them. */
const STEPS = [5_000n, 10_000n, 15_000n, 20_000n, 25_000n, 30_000n];

/** A new ID whose hourly write is far off, so that it cannot disturb a test that counts queries in real time. */
export function pickGuildId(): string {
  // A little in the past, so that the server is older than everything that the test adds to it.
  const base = BigInt(snowflake(Date.now() - 1));
  const candidates = STEPS.map((step) => String(base + step));
  return candidates.reduce((best, id) => (getNextFlushTime(id) > getNextFlushTime(best) ? id : best));
}

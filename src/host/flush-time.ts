import { hour } from "../framework/text/duration.ts";

/** All servers flush within this long after the hour, while cron has Postgres awake anyway. */
const spreadMs = 30_000;

/** When a server next writes its counters and its outbox to Postgres. */
export function getNextFlushTime(guildId: string): number {
  const offset = Number(BigInt(guildId) % BigInt(spreadMs));
  return (Math.floor((Date.now() - offset) / hour) + 1) * hour + offset;
}

import { hour } from "../framework/text/duration.ts";

/** Servers flush within this long after the hour: one waking of Postgres, which cron causes anyway. */
const spreadMs = 30_000;

/** When a server next writes its counters to Postgres. */
export function getNextFlushTime(guildId: string): number {
  const offset = Number(BigInt(guildId) % BigInt(spreadMs));
  return (Math.floor((Date.now() - offset) / hour) + 1) * hour + offset;
}

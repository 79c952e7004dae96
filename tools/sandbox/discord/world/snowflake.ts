const DISCORD_EPOCH = 1_420_070_400_000n;
const TIME_SHIFT = 22n;

let sequence = 0n;

/** A new ID that encodes its creation time, as Discord's do. IDs created in the same millisecond are in order. */
export function snowflake(time: number = Date.now()): string {
  sequence = (sequence + 1n) % (1n << TIME_SHIFT);
  return String(((BigInt(Math.floor(time)) - DISCORD_EPOCH) << TIME_SHIFT) | sequence);
}

export function getSnowflakeTime(id: string): number {
  return Number((BigInt(id) >> TIME_SHIFT) + DISCORD_EPOCH);
}

export function byId(a: { id: string }, b: { id: string }): number {
  return Number(BigInt(a.id) - BigInt(b.id));
}

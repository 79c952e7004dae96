import type { ShardHealth } from "../../../worker-voice/src/shard-lease.ts";
import type { Discord } from "../discord/index.ts";

/** Describes each active shard that still has events to deliver. A shard that is cut off from the Worker cannot. */
export function describeBacklog({ gateway }: Discord, shards: readonly ShardHealth[]): string[] {
  const connected = [...gateway.sessions.values()].filter(({ connection }) => connection);
  const isBehind = ({ shard, seq }: ShardHealth): boolean =>
    connected.some((session) => session.shard[0] === shard && session.seq !== seq);
  return shards
    .filter((health) => health.role === "active" && health.link && (health.buffered > 0 || isBehind(health)))
    .map((health) => `The companion has events to deliver: ${JSON.stringify(health)}`);
}

import { SimpleIdentifyThrottler } from "@discordjs/ws";
import { PROTOCOL_VERSION } from "../../src/platform/link/protocol.ts";
import type { Config } from "./config.ts";
import { DiscordApi } from "./discord.ts";
import type { Bot } from "./gateway.ts";
import { Link } from "./link.ts";
import type { Log } from "./log.ts";
import { type ShardHealth, ShardLease } from "./shard-lease.ts";
import type { MediaSource } from "./voice/media.ts";

export interface Companion {
  health(): ShardHealth[];
  stop(): Promise<void>;
}

/** Competes for the lease on each of the shards that Discord recommends. */
export async function startCompanion(
  config: Config,
  log: Log,
  onFatal: (error: unknown) => void,
  openMedia: () => Promise<MediaSource>,
): Promise<Companion> {
  const api = new DiscordApi(config, log);
  const info = await api.fetchGatewayInfo();
  const throttler = new SimpleIdentifyThrottler(info.session_start_limit.max_concurrency);
  const bot: Bot = { token: config.DISCORD_TOKEN, apiBase: config.DISCORD_API_BASE, api, info, throttler };
  const id = crypto.randomUUID();
  let stopping = false;
  let mediaSource: Promise<MediaSource> | undefined;
  const getMedia = (): Promise<MediaSource> => {
    mediaSource ??= openMedia();
    return mediaSource;
  };

  const createLease = (shard: number, mayClaim: () => boolean): ShardLease => {
    const shardLog = log.with({ shard });
    const link = new Link(config, { v: PROTOCOL_VERSION, id, shard, shards: info.shards }, shardLog);
    return new ShardLease({ bot, shardId: shard, link, log: shardLog, mayClaim, getMedia }).on("error", onFatal);
  };

  // Only the holder of shard 0 claims the others. Otherwise two companions that were given different shard counts could
  // both carry the same server.
  const first = createLease(0, () => !stopping);
  const others = Array.from({ length: info.shards - 1 }, (_, index) => createLease(index + 1, () => first.isActive));
  first.on("role", () => {
    for (const lease of others) {
      if (first.isActive) lease.claim();
      else void lease.release();
    }
  });

  const leases = [...others, first];
  return {
    health: () => [first, ...others].map((lease) => lease.health),
    async stop(): Promise<void> {
      stopping = true;
      await Promise.all(leases.map((lease) => lease.close()));
      await (await mediaSource)?.close();
    },
  };
}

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

/** Takes up a post at each shard that Discord recommends. */
export async function startCompanion(
  config: Config,
  log: Log,
  onFatal: (error: unknown) => void,
  openMedia: () => Promise<MediaSource>,
): Promise<Companion> {
  const api = new DiscordApi(config, log);
  const info = await api.gateway();
  const throttler = new SimpleIdentifyThrottler(info.session_start_limit.max_concurrency);
  const bot: Bot = { token: config.DISCORD_TOKEN, apiBase: config.DISCORD_API_BASE, api, info, throttler };
  const id = crypto.randomUUID();
  let stopping = false;
  let opened: Promise<MediaSource> | undefined;
  const media = (): Promise<MediaSource> => {
    opened ??= openMedia();
    return opened;
  };

  const openPost = (shard: number, mayClaim: () => boolean): ShardLease => {
    const shardLog = log.with({ shard });
    const link = new Link(config, { v: PROTOCOL_VERSION, id, shard, shards: info.shards }, shardLog);
    return new ShardLease({ bot, shardId: shard, link, log: shardLog, mayClaim, media }).on("error", onFatal);
  };

  // Whoever holds shard 0 takes the rest. Two companions that were told different shard counts would otherwise
  // both carry some servers.
  const first = openPost(0, () => !stopping);
  const others = Array.from({ length: info.shards - 1 }, (_, index) => openPost(index + 1, () => first.isActive));
  first.on("role", () => {
    for (const post of others) {
      if (first.isActive) post.claim();
      else void post.release();
    }
  });

  const posts = [...others, first];
  return {
    health: () => [first, ...others].map((post) => post.health),
    async stop(): Promise<void> {
      stopping = true;
      await Promise.all(posts.map((post) => post.close()));
      await (await opened)?.close();
    },
  };
}

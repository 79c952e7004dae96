import type { API } from "@discordjs/core/http-only";
import type { Config } from "../config.ts";
import { DiscordBlocks } from "./blocks.ts";
import { createClient } from "./rest.lazy.ts";

export type Discord = API;

/** Rate-limit buckets live in the client, so each guild object keeps one for its lifetime. */
export function connectDiscord(config: Config, blocks: DiscordBlocks = new DiscordBlocks(config)): Discord {
  // Loaded and built on first use, since most requests never call Discord.
  let client: Discord | undefined;
  return new Proxy({} as Discord, {
    get(_target, name): unknown {
      client ??= createClient(config, blocks);
      return Reflect.get(client, name);
    },
  });
}

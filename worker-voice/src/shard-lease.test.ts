import { EventEmitter } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { startDiscord } from "../../tools/sandbox/discord/index.ts";
import { parseConfig } from "./config.ts";
import { DiscordApi } from "./discord.ts";
import { createLog } from "./log.ts";
import { ShardLease } from "./shard-lease.ts";

// The rest of the lease is tested against the real link, in test/system.
test("the lease is handed back before Discord confirms that the gateway has closed", async () => {
  const discord = await startDiscord();
  onTestFinished(() => discord.close());
  const { token, apiBase, gateway } = discord;
  const log = createLog("error");
  const variables = { WORKER_URL: "http://127.0.0.1", COMPANION_SECRET: "x", DISCORD_TOKEN: token };
  const api = new DiscordApi(parseConfig({ ...variables, DISCORD_API_BASE: apiBase }), log);
  const bot = { token, api, info: gateway.info, throttler: { waitForIdentify: async () => {} } };
  const link = Object.assign(new EventEmitter(), { send: vi.fn(), close: vi.fn() });
  const lease = new ShardLease({ bot, shardId: 0, link, log, mayClaim: () => true });
  link.emit("pong", Number.POSITIVE_INFINITY);
  link.emit("frame", { type: "lease", term: 7, checkpoint: null });
  await expect.poll(() => lease.health.gateway).toBe(true);

  const closed = lease.close();
  expect(link.send).toHaveBeenLastCalledWith({ type: "release", term: 7 });
  await closed;
});

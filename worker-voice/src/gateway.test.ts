import { GatewayIntentBits, GatewayOpcodes } from "discord-api-types/v10";
import { describe, test, vi } from "vitest";
import { startDiscord } from "../../tools/sandbox/discord/index.ts";
import { parseConfig } from "./config.ts";
import { DiscordApi } from "./discord.ts";
import { Gateway } from "./gateway.ts";
import { createLog } from "./log.ts";
import { buildLeavePayload } from "./voice/payloads.ts";

/** A simulator, and gateways to it with no Worker behind them. */
async function setUp({ expect, onTestFinished }) {
  const discord = await startDiscord();
  const guild = discord.createGuild();
  const logs = [];
  const log = createLog("info", (line) => logs.push(line));
  const variables = { WORKER_URL: "http://127.0.0.1", COMPANION_SECRET: "x", DISCORD_API_BASE: discord.apiBase };
  const opened = [];
  onTestFinished(async () => {
    await Promise.all(opened.map(({ gateway }) => gateway.stop()));
    await discord.close();
    expect(discord.violations).toEqual([]);
  });

  function open({ token = discord.token, ...options } = {}) {
    const api = new DiscordApi(parseConfig({ ...variables, DISCORD_TOKEN: token }), log);
    const bot = { token, api, info: discord.gateway.info, throttler: { waitForIdentify: async () => {} } };
    const gateway = new Gateway({ bot, shardId: 0, resumeFrom: null, whenLeased: async () => {}, log, ...options });
    const seen = { gateway, said: [], errors: [] };
    gateway.on("dispatch", ({ t, d }) => t === "MESSAGE_CREATE" && seen.said.push(d.content));
    gateway.on("error", ({ message }) => seen.errors.push(message) && gateway.stop());
    opened.push(seen);
    return seen;
  }
  return { discord, guild, logs, open, until: (check) => expect.poll(check).toBeTruthy() };
}

describe.concurrent("the gateway connection", () => {
  test("resumes through an outage of Discord, and misses nothing", async ({ expect, onTestFinished }) => {
    const { discord, guild, logs, open, until } = await setUp({ expect, onTestFinished });
    const { gateway, said } = open();
    await until(() => gateway.state.connected);
    discord.gateway.down = true;
    discord.gateway.dropConnections();
    guild.member.say("during");
    await until(() => logs.some(({ message }) => message === "The gateway connection failed"));
    discord.gateway.down = false;
    await until(() => gateway.state.connected);
    expect(said).toEqual(["during"]);
    expect(discord.gateway.allowance.used).toBe(1);
  });

  test("a crash loop resumes each time, and spends no identify", async ({ expect, onTestFinished }) => {
    const { discord, guild, open, until } = await setUp({ expect, onTestFinished });
    let resumeFrom = null;
    for (let life = 0; life < 10; life++) {
      const { gateway, said } = open({ resumeFrom });
      await until(() => gateway.state.connected);
      expect(said).toEqual(life === 0 ? [] : [`after ${life - 1}`]);
      await gateway.stop();
      resumeFrom = gateway.position;
      guild.member.say(`after ${life}`);
    }
    expect(discord.gateway.allowance.used).toBe(1);
  });

  test("with many identifies spent, each restart waits before it connects", async ({ expect, onTestFinished }) => {
    const { discord, logs, open, until } = await setUp({ expect, onTestFinished });
    discord.gateway.allowance.used = 400;
    for (let life = 1; life <= 2; life++) {
      const { gateway } = open();
      await until(() => logs.filter(({ waitMs }) => waitMs > 600_000).length === life);
      await gateway.stop();
    }
    expect(discord.gateway.allowance.used).toBe(400);
  });

  test("does not reconnect without the lease", async ({ expect, onTestFinished }) => {
    const { discord, open, until } = await setUp({ expect, onTestFinished });
    const renewal = Promise.withResolvers();
    let asked = 0;
    const { gateway } = open({ whenLeased: async () => ++asked > 1 && renewal.promise });
    await until(() => gateway.state.connected);
    discord.gateway.requestReconnect();
    await until(() => asked === 2);
    expect([...discord.gateway.sessions.values()]).toMatchObject([{ connection: undefined, resumes: 0 }]);
    renewal.resolve();
    await until(() => gateway.state.connected);
  });

  test("starts a new session when the old one is gone", async ({ expect, onTestFinished }) => {
    const { discord, open, until } = await setUp({ expect, onTestFinished });
    const { gateway } = open();
    await until(() => gateway.state.connected);
    const { sessionId } = gateway.position;
    discord.gateway.allowance.reset();
    discord.gateway.invalidateSessions();
    await until(() => gateway.state.connected && gateway.position.sessionId !== sessionId);
  });

  test("goes on without the privileged intents when Discord closes with 4014", async ({ expect, onTestFinished }) => {
    const { discord, logs, open, until } = await setUp({ expect, onTestFinished });
    discord.gateway.unapprovedIntents = GatewayIntentBits.GuildMembers;
    const { gateway } = open();
    await until(() => logs.some(({ code }) => code === 4014));
    discord.gateway.allowance.reset();
    await until(() => gateway.state.connected);
    expect(gateway.state.refusedIntents).toContain("members");
    expect(logs.some(({ message }) => message.includes("Server Members Intent"))).toBe(true);
  });

  test("does not resume a session that lacks an intent which is on now", async ({ expect, onTestFinished }) => {
    const { discord, open, until } = await setUp({ expect, onTestFinished });
    const { flags } = discord.application;
    discord.application.flags = 0;
    const before = open().gateway;
    await until(() => before.state.connected);
    expect(before.state.refusedIntents).toEqual(["members", "messageContent"]);
    await before.stop();

    discord.application.flags = flags;
    discord.gateway.allowance.reset();
    const after = open({ resumeFrom: before.position }).gateway;
    await until(() => after.state.connected);
    expect(after.state.refusedIntents).toEqual([]);
    expect(after.position.sessionId).not.toBe(before.position.sessionId);
  });

  test("measures latency and carries commands", async ({ expect, onTestFinished }) => {
    const { discord, open, until } = await setUp({ expect, onTestFinished });
    const { gateway } = open();
    await until(() => gateway.state.connected);
    discord.gateway.requestHeartbeat();
    await until(() => gateway.latencyMs !== null);
    const presence = {
      op: GatewayOpcodes.PresenceUpdate,
      d: { since: null, activities: [], status: "idle", afk: false },
    };
    await gateway.send(presence);
    await expect.poll(() => discord.gateway.commands).toEqual([presence]);
  });

  test("past the rate limit a command waits its turn here, not in the library", async ({ expect, onTestFinished }) => {
    const { discord, open, until } = await setUp({ expect, onTestFinished });
    const { gateway } = open();
    await until(() => gateway.state.connected);
    for (let count = 0; count < 130; count++) gateway.send(buildLeavePayload("1")).catch(() => {});
    await until(() => discord.gateway.commands.length >= 110);
    // Its answer comes behind all that was sent.
    discord.gateway.requestHeartbeat();
    await until(() => gateway.latencyMs !== null);
    expect(discord.gateway.commands).toHaveLength(110);
  });

  test("a wrong token is fatal, and says what to do", async ({ expect, onTestFinished }) => {
    const { open } = await setUp({ expect, onTestFinished });
    const { errors } = open({ token: "wrong" });
    await expect.poll(() => errors).toEqual([expect.stringContaining("Discord rejected DISCORD_TOKEN")]);
  });
});

test("an intent that is turned on later is picked up without a restart", async ({ expect, onTestFinished }) => {
  const { discord, open, until } = await setUp({ expect, onTestFinished });
  const { flags } = discord.application;
  discord.application.flags = 0;
  const intervals = vi.spyOn(globalThis, "setInterval");
  const { gateway } = open();
  const [checkIntents] = intervals.mock.calls.find(([, every]) => every === 5 * 60_000);
  await until(() => gateway.state.connected);

  discord.application.flags = flags;
  discord.gateway.allowance.reset();
  await checkIntents();
  await until(() => gateway.state.connected);
  expect(gateway.state.refusedIntents).toEqual([]);
  expect(discord.gateway.sessions.size).toBe(1);
});

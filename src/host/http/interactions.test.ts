import { describe, expect, refusal, test } from "../../../test/harness.ts";

const ping = { type: 1 };
const minutes = (count) => Date.now() + count * 60_000;

describe("POST /interactions", () => {
  test("answers a signed PING, whatever else it holds", async ({ sandbox: { discord } }) => {
    const response = await discord.post(discord.signed({ ...ping, from_the_future: [1] }, minutes(-4)));
    expect([response.status, await response.json()]).toEqual([200, { type: 1 }]);
  });

  test.for([
    ["no signature", (request) => ({ ...request, signature: undefined })],
    ["no timestamp", (request) => ({ ...request, timestamp: undefined })],
    ["a signature that is not hex", (request) => ({ ...request, signature: "z".repeat(128) })],
    ["a short signature", (request) => ({ ...request, signature: request.signature.slice(2) })],
    ["a changed body", (request) => ({ ...request, body: `${request.body} ` })],
    ["a changed timestamp", (request) => ({ ...request, timestamp: String(Number(request.timestamp) + 1) })],
    [
      "a signed timestamp that is no time",
      ({ body }, d) => ({ body, timestamp: "now", signature: d.sign(body, "now") }),
    ],
    ["an old request", (_request, discord) => discord.signed(ping, minutes(-5.5))],
    ["a request from the future", (_request, discord) => discord.signed(ping, minutes(5.5))],
  ])("gives 401 for %s", async ([, spoil], { sandbox: { discord } }) => {
    expect((await discord.post(spoil(discord.signed(ping), discord))).status).toBe(401);
  });

  test.for(["", "not json", "null", "[]", '{"type":2}', '{"type":99}', "[".repeat(100_000)].map((body) => ({ body })))(
    "gives 400 for a signed body that is no interaction (%#)",
    async ({ body }, { sandbox: { discord } }) => {
      const { timestamp } = discord.signed(ping);
      expect((await discord.post({ body, timestamp, signature: discord.sign(body, timestamp) })).status).toBe(400);
    },
  );

  test("logs which fields of an interaction it could not read", async ({ sandbox }) => {
    const click = { type: 3, id: "1", token: "t", message: { id: "1" }, data: { component_type: 2, custom_id: 7 } };
    expect((await sandbox.discord.post(sandbox.discord.signed(click))).status).toBe(400);
    await sandbox.flushLogs();
    expect(sandbox.logs).toContainEqual(expect.objectContaining({ level: "warn", fields: ["data.custom_id"] }));
  });

  test("takes 1 MiB and no more", async ({ sandbox: { discord } }) => {
    const sized = (bytes) => discord.signed({ ...ping, pad: "x".repeat(bytes - '{"type":1,"pad":""}'.length) });
    expect((await discord.post(sized(1024 * 1024))).status).toBe(200);
    for (const over of [1, 1, 1024 * 1024]) expect((await discord.post(sized(1024 * 1024 + over))).status).toBe(413);
  });

  test("says so when a command is no longer there", async ({ guild, sandbox: { discord } }) => {
    const payload = JSON.parse((await guild.member.run("ping")).request.body);
    const response = await discord.post(discord.signed({ ...payload, data: { ...payload.data, name: "retired" } }));
    expect((await response.json()).data).toMatchObject({ content: expect.stringContaining("no longer"), flags: 64 });
  });
});

test("/health and /ping work without Postgres", async ({ guild, sandbox }) => {
  sandbox.bridge.down();
  expect(await (await sandbox.fetch("/health")).json()).toMatchObject({ status: "ok" });
  expect((await guild.member.run("ping")).text).toBe("Pong!");
  expect((await guild.member.run("ping", {}, { dm: true })).text).toBe("Pong!");
});

describe("variables", () => {
  test("a missing, placeholder or malformed one is named, and its value is not", async ({ sandbox, expectErrors }) => {
    expectErrors(/not configured/);
    await sandbox.restart({
      DISCORD_TOKEN: undefined,
      DISCORD_PUBLIC_KEY: "your-key",
      DATABASE_URL: "user:hunter2@db",
    });
    const response = await sandbox.fetch("/health");
    const text = await response.text();
    expect(response.status).toBe(503);
    expect(text).toContain("DISCORD_TOKEN is missing");
    expect(text).toContain("DISCORD_PUBLIC_KEY is still set to a placeholder");
    expect(text).toContain("DATABASE_URL must look like");
    expect(text).not.toContain("hunter2");
  });

  test("ALLOWED_GUILD_IDS keeps other servers out", async ({ guild, sandbox }) => {
    const stranger = sandbox.discord.createGuild();
    await sandbox.restart({ ALLOWED_GUILD_IDS: ` 100000000000000000, ${guild.id} ` });
    expect((await guild.member.run("help")).text).toContain("Available commands");
    expect((await stranger.member.run("help", {}, refusal)).text).toContain("isn't enabled for this server");
  });

  test("a database refuses a second application", async ({ guild, sandbox, expectErrors }) => {
    expectErrors(/of the plan failed/);
    await guild.mod.run("banlist");
    await sandbox.restart({ DISCORD_APPLICATION_ID: "1400000000000000000" });
    expect((await guild.mod.run("banlist", {}, refusal)).text).toContain("being used by another bot");
    expect(await sandbox.cron()).toBe("exception");
    expect(await sandbox.sql("select application_id from installation")).toEqual([
      { application_id: sandbox.discord.applicationId },
    ]);
  });
});

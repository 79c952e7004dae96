import { describe, expect, refusal, test } from "./harness.ts";

describe.for([
  { reason: "ip-ban", start: (discord) => discord.banIp(), advice: "temporarily blocked" },
  { reason: "invalid-token", start: (discord) => discord.rejectToken(), advice: "rejected my token" },
])("while Discord blocks the bot ($reason)", ({ reason, start, advice }) => {
  test("members, /status and the operator are told why", async ({ guild, sandbox }) => {
    expect((await guild.admin.run("status")).text).toContain("**Discord**: 🟢");
    expect(await (await sandbox.operate("GET", "/discord")).json()).toEqual({ block: null });
    await guild.mod.run("banlist");
    start(sandbox.discord);

    expect((await guild.mod.run("kick", { user: guild.member }, refusal)).text).toContain(advice);
    expect((await guild.admin.run("status")).text).toMatch(new RegExp(`Discord\\*\\*: 🔴.*${advice}`));
    expect(await (await sandbox.operate("GET", "/discord")).json()).toMatchObject({ block: { reason } });
    const check = await sandbox.operate("GET", "/check");
    expect([check.status, (await check.json()).error]).toEqual([503, expect.stringContaining(advice)]);
  });
});

describe("when Neon fails to wake", () => {
  const saved = (sandbox, guild) => sandbox.sql("select from guild_settings where guild_id = $1", [guild.id]);

  test("the query is retried, and the command works", async ({ guild, sandbox }) => {
    sandbox.bridge.failNextWake(/insert into "guild_settings"/);
    await guild.admin.run("setlog", { channel: guild.modLog });
    expect(await saved(sandbox, guild)).toHaveLength(1);
  });

  test("a failure that does not prove that nothing ran is not retried", async ({ guild, sandbox }) => {
    sandbox.bridge.failNext(/insert into "guild_settings"/);
    const reply = await guild.admin.run("setlog", { channel: guild.modLog }, refusal);
    expect([reply.text, await saved(sandbox, guild)]).toEqual([expect.stringContaining("can't reach my database"), []]);
  });
});

import { configure, expect, refusal, test } from "../../../test/harness.ts";

test.for(["3 days", "flooding, one week", "Spam für 2 Wochn"])(
  "/ban with the reason %j and no duration bans nobody",
  async (reason, { guild }) => {
    const reply = await guild.mod.run("ban", { user: guild.member, reason }, refusal);
    expect([reply.text, guild.member.banned]).toEqual([expect.stringContaining("`duration:permanent`"), false]);
  },
);

test("/ban is permanent when that is spelled out, or when the reason only holds a number", async ({ guild }) => {
  const orders = [{ reason: "spammed for 3 days", duration: "Permanent" }, { reason: "posted 30 invites" }];
  for (const [index, order] of orders.entries()) {
    const user = guild.addMember(`spammer${index}`);
    expect((await guild.mod.run("ban", { user, ...order })).text).toContain(`(spammer${index}).`);
    expect(user.banned).toBe(true);
  }
});

test("a ban says which ban it replaces, in the reply and in the log", async ({ guild, sandbox }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  const ban = async (options) => (await guild.mod.run("ban", { user: guild.member, ...options })).text;
  expect(await ban({})).not.toContain("replaces");
  expect(await ban({ duration: "2h" })).toContain("This replaces a permanent ban.");
  expect(await ban({})).toMatch(/This replaces the tempban from case #2, which would have ended on <t:/);
  await sandbox.idle();
  expect(guild.modLog.messages.find(({ text }) => text.includes("Case #2")).text).toContain(
    "This replaces a permanent ban.",
  );
});

test("a timeout says which timeout it replaces", async ({ guild }) => {
  const timeout = async (duration) => (await guild.mod.run("timeout", { user: guild.member, duration })).text;
  expect(await timeout("7d")).not.toContain("replaces");
  const end = Math.floor(guild.member.timeoutUntil / 1000);
  expect(await timeout("1m")).toContain(`This replaces a timeout that would have ended on <t:${end}:f>.`);
});

import { expect, test } from "../harness.ts";

const patiently = { timeout: 40_000 };

test("a tempban that ends during an IP ban is lifted afterwards, and waits without a query", async ({
  guild,
  sandbox,
}) => {
  await guild.mod.run("ban", { user: guild.member, duration: "3s" });
  const ban = sandbox.discord.banIp();
  await expect.poll(() => ban.hits, patiently).toBeGreaterThan(0);
  const [hits, queries] = [ban.hits, sandbox.bridge.queries.length];
  await expect.poll(() => ban.hits, patiently).toBeGreaterThan(hits);
  expect([guild.member.banned, sandbox.bridge.queries.length]).toEqual([true, queries]);
  ban.lift();
  await expect.poll(() => guild.member.banned, patiently).toBe(false);
});

test("a tempban that ends while the token is dead is lifted once it is replaced", async ({ guild, sandbox }) => {
  const { DISCORD_TOKEN } = sandbox.variables;
  await guild.mod.run("ban", { user: guild.member, duration: "1h" });
  await sandbox.restart({ DISCORD_TOKEN: "revoked" });
  await sandbox.sql("update moderation_cases set expires_at = now() where guild_id = $1", [guild.id]);
  expect(await sandbox.cron()).toBe("ok");
  await expect.poll(() => guild.log.filter(({ status }) => status === 401), patiently).not.toEqual([]);
  await sandbox.restart({ DISCORD_TOKEN });
  await expect.poll(() => guild.member.banned, patiently).toBe(false);
});

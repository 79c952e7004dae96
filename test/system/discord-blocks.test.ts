import { expect, test } from "../harness.ts";

test("a tempban that ends during an IP ban is lifted afterwards, and waits without a query", async ({
  guild,
  sandbox,
}) => {
  await guild.mod.run("ban", { user: guild.member, duration: "1h" });
  await sandbox.idle();
  const ban = sandbox.discord.banIp();
  await sandbox.clock.advance("1h");
  expect(ban.hits).toBeGreaterThan(0);
  const [hits, queries] = [ban.hits, sandbox.bridge.queries.length];
  await sandbox.clock.advance("1m");
  expect(ban.hits).toBeGreaterThan(hits);
  expect([guild.member.banned, sandbox.bridge.queries.length]).toEqual([true, queries]);
  ban.lift();
  await sandbox.clock.advance("5m");
  expect(guild.member.banned).toBe(false);
});

test("a tempban that ends while the token is dead is lifted once it is replaced", async ({ guild, sandbox }) => {
  const { DISCORD_TOKEN } = sandbox.variables;
  await guild.mod.run("ban", { user: guild.member, duration: "1h" });
  await sandbox.restart({ DISCORD_TOKEN: "revoked" });
  await sandbox.clock.advance("1h");
  expect(guild.log.filter(({ status }) => status === 401)).not.toEqual([]);
  await sandbox.restart({ DISCORD_TOKEN });
  await sandbox.clock.advance("5m");
  expect(guild.member.banned).toBe(false);
});

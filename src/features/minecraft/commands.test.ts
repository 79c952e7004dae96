import { configure, expect } from "../../../test/harness.ts";
import { test } from "../../../test/support/minecraft.ts";

test("a code links privately however it is typed, once, and earns the verified role", async ({ home }) => {
  const { guild, plugin } = home;
  const verified = home.role("Verified");
  await configure(guild, "minecraft", { "Verified role": verified });
  const player = plugin.addPlayer("_Alex_", "AB12CD");
  const member = guild.addMember("player");

  const reply = await member.run("verify", { code: " ab12 cd " });
  expect(reply.private).toBe(true);
  expect(reply.text).toContain("linked to **\\_Alex\\_**");
  expect(player.discordId).toBe(member.id);
  expect(member.roles).toEqual(new Set([verified]));
  expect((await member.run("verify", { code: "AB12CD" })).text).toContain("Invalid or expired code");

  plugin.addPlayer("Other", "OTHER1");
  const restricted = guild.addMember("restricted", { roles: [home.restricted] });
  expect((await restricted.run("verify", { code: "OTHER1" })).text).toContain("while your roles are restricted");
  expect(restricted.roles.has(verified)).toBe(false);

  plugin.addPlayer("Third", "THIRD1");
  guild.faults.inject("PUT /guilds/*/members/*/roles/*", { status: 403, code: 50013 });
  expect((await guild.addMember("third").run("verify", { code: "THIRD1" })).text).toMatch(/now linked.*couldn't give/s);
});

test("a broken server is not called a wrong code, and guessing is slowed", async ({ home: { guild, plugin } }) => {
  const member = guild.addMember("player");
  plugin.faults.set("/api/verify", () => new Response("<h1>Bad gateway</h1>", { status: 502 }));
  for (let guess = 0; guess < 5; guess++) {
    expect((await member.run("verify", { code: "X" })).text).toContain("The Minecraft server is having issues");
  }
  expect((await member.run("verify", { code: "X" })).text).toContain("doing that too often");
});

test("other servers are not offered the feature", async ({ guild, sandbox }) => {
  expect(sandbox.discord.commandsIn(guild).map(({ name }) => name)).not.toContain("verify");
  // As if the home server had changed, and its list were left behind.
  sandbox.discord.registerCommands([{ name: "verify", description: "Left behind" }], guild);
  const calls = sandbox.upstreams.minecraft.plugin.calls.length;
  expect((await guild.member.run("verify")).text).toContain("only works in this bot's home server");
  expect(sandbox.upstreams.minecraft.plugin.calls).toHaveLength(calls);
  for (const command of ["help", "config"]) {
    expect((await guild.admin.run(command)).text).not.toContain("Minecraft");
    expect((await sandbox.guild.admin.run(command)).text).toContain("Minecraft");
  }
});

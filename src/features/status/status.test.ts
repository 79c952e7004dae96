import { configure, describe, expect, refusal, test } from "../../../test/harness.ts";
import { rss } from "../../../tools/sandbox/web/formats.ts";

describe("/status", () => {
  test("shows this server's work and nobody else's, privately", async ({ guild, sandbox }) => {
    const other = sandbox.discord.createGuild();
    for (const user of [other.member, other.addUser("second")]) await other.mod.run("ban", { user, duration: "1d" });
    await guild.mod.run("ban", { user: guild.member, duration: "1d" });
    const reply = await guild.admin.run("status");
    expect(reply.private).toBe(true);
    expect(reply.text).toMatch(/Live connection\*\*: 🔴 Offline.*Database\*\*: 🟢 Responded in \d+ ms/s);
    expect(reply.text).toContain("**Tempbans**: 1 pending");
    expect(reply.text).toContain("**Commands in this server**: 1 run, 0 failed");
  });

  test("shows the companion, and still answers while Postgres is down", async ({ guild, sandbox, companion }) => {
    await guild.mod.run("banlist");
    await companion.settled();
    sandbox.bridge.down();
    await guild.mod.run("mydata", {}, refusal);
    const { text } = await guild.admin.run("status");
    expect(text).toMatch(/🟢 Online.*Gateway latency.*🔴 Not responding.*Tempbans\*\*: 0 pending.*2 run, 1 failed/s);
  });

  test("names a setting whose role or channel has been deleted, until it is fixed", async ({ guild }) => {
    const [role, channel] = [guild.addRole("Members"), guild.addChannel("welcome")];
    await configure(guild, "join-roles", { Roles: [role] });
    await configure(guild, "welcome", { Channel: channel });
    role.delete();
    channel.delete();
    const { text } = await guild.admin.run("status");
    expect(text).toContain("**Settings in /config**: ⚠️ Join roles → **Roles**: That role no longer exists.");
    expect(text).toContain("Welcome → **Channel**: That channel no longer exists.");

    await configure(guild, "welcome", { Channel: guild.general });
    expect((await guild.admin.run("status")).text).not.toContain("That channel no longer exists");
  });

  test("shows writes that are waiting for Postgres, until it is back", async ({ guild, sandbox }) => {
    const serve = (n) =>
      sandbox.upstreams.web.serve(
        `/${guild.id}`,
        rss("Blog", [{ title: `Post ${n}`, link: `https://example.com/${n}` }]),
      );
    await guild.admin.run("feed add", { url: serve(1), channel: guild.general });
    serve(2);
    await guild.admin.run("feed check", { feed: "Blog" });
    sandbox.bridge.down();
    expect((await guild.admin.run("status")).text).toContain(
      "**Unsaved changes**: 1 change is waiting for the database.",
    );
    sandbox.bridge.heal();
    expect((await guild.admin.run("status")).text).not.toContain("Unsaved changes");
  });

  test("shows a stuck job until it succeeds, and staff are alerted once", async ({ guild, sandbox, companion: _ }) => {
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    await configure(guild, "welcome", { Channel: guild.general });
    const status = async () => (await guild.admin.run("status")).text;
    const alerts = () => guild.modLog.messages.map(({ text }) => text);
    const fault = guild.faults.inject(`POST /channels/${guild.general.id}/messages`, { status: 403, code: 50013 });
    const newcomer = guild.addMember("newcomer");
    await sandbox.idle();

    await sandbox.clock.advance("1m");
    expect(await status()).not.toContain("keeps failing");
    expect(alerts()).toEqual([]);

    // The tenth attempt fails after about 9 minutes, and the eleventh after about 17.
    await sandbox.clock.advance("20m");
    expect(await status()).toMatch(/Welcome.*: ⚠️ 1 background task keeps failing\. I don't have permission/);
    expect(alerts()).toEqual([expect.stringMatching(/A background task keeps failing.*Welcome/s)]);

    fault.lift();
    await sandbox.clock.advance("20m");
    expect(guild.general.messages.at(-1)?.text).toContain(newcomer.mention);
    expect(await status()).not.toContain("keeps failing");
    expect(alerts()).toHaveLength(1);
  });

  test("is for managers", async ({ guild }) => {
    const reply = await guild.member.run("status", {}, { ...refusal, ignorePermissions: true });
    expect(reply.text).toBe("You need Manage Server to do that.");
  });
});

test("/metrics admits nobody while it has no token", async ({ sandbox }) => {
  const response = await sandbox.fetch("/metrics", { headers: { Authorization: "Bearer undefined" } });
  expect(response.status).toBe(401);
});

test("the bot has a status line by default", async ({ sandbox, companion: _ }) => {
  const lines = () =>
    sandbox.discord.gateway.commands.flatMap(({ d }) => d?.activities ?? []).map(({ state }) => state);
  await expect.poll(lines).toContain("Type /help to get started");
});

import { listStates } from "../../../test/cases.ts";
import { configure, describe, expect, refusal, test } from "../../../test/harness.ts";

const countFailedJobs = (sandbox, guild) =>
  sandbox.logs.filter((line) => line.guildId === guild.id && line.message === "Job failed").length;

const unbanned = (person) => expect.poll(() => person.banned).toBe(false);
const logText = (guild) => guild.modLog.messages.map(({ text }) => text).join("\n");

describe("a tempban", () => {
  test("lifts itself, not before its time, and is logged", async ({ guild, sandbox }) => {
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.clock.advance("59m");
    expect(guild.member.banned).toBe(true);
    await sandbox.clock.advance("1m");
    expect(await listStates(sandbox, guild)).toEqual(["closed"]);
    expect(guild.auditLog.map(({ action }) => action)).toEqual(["MemberBanAdd", "MemberBanRemove"]);
    expect(logText(guild)).toContain("The tempban has expired");
  });

  test("works on someone who has left, and while moderation is switched off", async ({ guild, sandbox }) => {
    guild.member.leave();
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await (await (await guild.admin.run("config")).select("moderation")).click("Turn off");
    expect(guild.member.banned).toBe(true);
    await sandbox.clock.advance("1h");
    expect(guild.member.banned).toBe(false);
  });

  test("survives a restart", async ({ guild, sandbox }) => {
    guild.faults.inject("DELETE /guilds/*/bans/*", { status: 503 });
    await guild.mod.run("ban", { user: guild.member, duration: "2s" });
    await sandbox.restart();
    expect(guild.member.banned).toBe(true);
    guild.faults.liftAll();
    await unbanned(guild.member);
  });

  test("is lifted by cron alone when every timer is wiped", async ({ guild, sandbox }) => {
    const [overdue, soon, distant] = ["overdue", "soon", "distant"].map((name) => guild.addMember(name));
    await guild.mod.run("ban", { user: overdue, duration: "30m" });
    await guild.mod.run("ban", { user: soon, duration: "1h" });
    await guild.mod.run("ban", { user: distant, duration: "30d" });
    await sandbox.idle();
    await sandbox.wipe();
    await sandbox.clock.advance("31m");
    expect([overdue.banned, soon.banned]).toEqual([true, true]);

    expect(await sandbox.cron()).toBe("ok");
    await sandbox.idle();
    expect([overdue.banned, soon.banned]).toEqual([false, true]);
    await sandbox.clock.advance("30m");
    expect([soon.banned, distant.banned]).toEqual([false, true]);
  });

  test("closes quietly if the ban was lifted by hand", async ({ guild, sandbox }) => {
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.idle();
    guild.unban(guild.member);
    await sandbox.clock.advance("1h");
    expect(await listStates(sandbox, guild)).toEqual(["closed"]);
    expect(guild.mod.dms).toEqual([]);
  });
});

describe("a later ban replaces the expiry", () => {
  test.for([
    ["a permanent ban", [["ban", {}]]],
    ["a longer tempban", [["ban", { duration: "30d" }]]],
    [
      "an unban and then a permanent ban",
      [
        ["unban", {}],
        ["ban", {}],
      ],
    ],
  ])("%s outlasts the first", async ([, steps], { guild, sandbox }) => {
    const witness = guild.addUser("witness");
    for (const user of [guild.member, witness]) await guild.mod.run("ban", { user, duration: "1h" });
    for (const [name, options] of steps) await guild.mod.run(name, { user: guild.member, ...options });
    await sandbox.clock.advance("2h");
    await sandbox.cron();
    await sandbox.idle();
    expect([witness.banned, guild.member.banned]).toEqual([false, true]);
    expect((await listStates(sandbox, guild))[0]).toBe("closed");
  });

  test("a shorter tempban ends sooner", async ({ guild, sandbox }) => {
    await guild.mod.run("ban", { user: guild.member, duration: "30d" });
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.clock.advance("1h");
    expect(guild.member.banned).toBe(false);
  });

  test("a permanent ban that arrives during the unban stands", async ({ guild, sandbox }) => {
    const hold = guild.faults.inject("DELETE /guilds/*/bans/*", { hold: true });
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.idle();
    await sandbox.clock.advance("1h", { wait: false });
    await hold.reached;
    const second = await guild.mod.run("ban", { user: guild.member }, { until: "acknowledged" });
    hold.lift();
    await second.waitFor(/Case #2/);
    await expect.poll(() => listStates(sandbox, guild)).toEqual(["closed", "closed"]);
    expect(guild.auditLog.map(({ action }) => action)).toEqual(["MemberBanAdd", "MemberBanRemove", "MemberBanAdd"]);
  });
});

test("while Postgres is down, every action works and a tempban lifts on time", async ({ guild, sandbox }) => {
  const [banned, kept, kicked] = ["banned", "kept", "kicked"].map((name) => guild.addMember(name));
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await guild.mod.run("ban", { user: kept, duration: "2m" });
  await sandbox.idle();
  sandbox.bridge.down();
  // A save that fails must not cost the server its cached settings.
  await guild.admin.run("setlog", { channel: guild.general }, refusal);
  await guild.mod.run("ban", { user: banned, duration: "2m" });
  await guild.mod.run("ban", { user: kept });
  await guild.mod.run("kick", { user: kicked });
  await guild.mod.run("timeout", { user: guild.member, duration: "1h" });
  await guild.mod.run("case edit", { number: 5, reason: "Edited in the dark" });
  expect((await guild.mod.run("cases", { user: guild.member })).text).toMatch(/Case #5.*in the dark.*may be missing/s);
  await sandbox.clock.advance("2m");
  expect([banned.banned, kept.banned, kicked.present]).toEqual([false, true, false]);
  expect(logText(guild)).toContain("The tempban has expired");
  sandbox.bridge.heal();
  expect(await listStates(sandbox, guild)).toEqual(Array(5).fill("closed"));
});

test("a moderator's command wakes Postgres, but a recorded action doesn't", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const countRows = async () =>
    (await sandbox.sql("select from moderation_cases where guild_id = $1", [guild.id])).length;
  guild.as(guild.mod).timeOut(guild.member, 600_000);
  await sandbox.idle();
  expect(await countRows()).toBe(0);
  await guild.mod.run("warn", { user: guild.member, reason: "Spam" });
  await sandbox.idle();
  expect(await countRows()).toBe(2);
});

describe("when Discord fails", () => {
  test("a ban whose answers were all lost is found, recorded and lifted", async ({ guild, sandbox }) => {
    guild.faults.inject("PUT /guilds/*/bans/*", { status: 502, afterApplying: true });
    const reply = await guild.mod.run("ban", { user: guild.member, duration: "1h" }, refusal);
    expect(reply.text).toContain("didn't confirm whether that worked");
    await sandbox.clock.advance("1h");
    expect(await listStates(sandbox, guild)).toEqual(["closed"]);
    expect(guild.member.banned).toBe(false);
    expect(guild.mod.dms[0].text).toContain("Case #1: Tempban");
  });

  test("a ban that never happened is dropped, and the moderator is told", async ({ guild, sandbox }) => {
    guild.faults.inject("PUT /guilds/*/bans/*", { html: true });
    await guild.mod.run("ban", { user: guild.member, duration: "1d" }, refusal);
    await sandbox.idle();
    expect(await listStates(sandbox, guild)).toEqual(["pending"]);
    await sandbox.clock.advance("1m");
    expect(await listStates(sandbox, guild)).toEqual([]);
    expect(guild.mod.dms[0].text).toContain("didn't go through on Discord");
  });

  test("an unban that is forbidden is reported once, and done when it is allowed again", async ({ guild, sandbox }) => {
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    const forbidden = guild.faults.inject("DELETE /guilds/*/bans/*", { status: 403, code: 50013 });
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    await sandbox.clock.advance("1h");
    expect(logText(guild)).toContain("I couldn't unban the user");
    await sandbox.clock.advance("5s");
    expect(countFailedJobs(sandbox, guild)).toBeGreaterThan(1);
    expect(await listStates(sandbox, guild)).toEqual(["active"]);
    expect(
      guild.log.filter(({ body }) => JSON.stringify(body ?? "").includes("I couldn't unban the user")),
    ).toHaveLength(1);
    forbidden.lift();
    await sandbox.clock.advance("1m");
    expect(guild.member.banned).toBe(false);
  });

  test("an outage during an unban is reported at the fifth attempt, and only once", async ({ guild, sandbox }) => {
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    await guild.mod.run("ban", { user: guild.member, duration: "1h" });
    guild.faults.inject("DELETE /guilds/*/bans/*", { status: 503 });
    await sandbox.clock.advance("1h");
    const alertCounts = new Map();
    for (const wait of ["1s", "2s", "4s", "8s", "16s"]) {
      sandbox.discord.rateLimits.reset();
      await sandbox.clock.advance(wait);
      alertCounts.set(countFailedJobs(sandbox, guild), guild.modLog.messages.length - 1);
    }
    expect([...alertCounts]).toEqual([...alertCounts.keys()].map((failures) => [failures, Number(failures >= 5)]));
    expect(logText(guild)).toContain("I couldn't unban the user");
  });
});

test("a Worker that dies in the middle of a ban still lifts it", async ({ guild, sandbox }) => {
  const hold = guild.faults.inject("PUT /guilds/*/bans/*", { hold: true, afterApplying: true });
  await guild.mod.run("ban", { user: guild.member, duration: "1s" }, { until: "acknowledged" });
  await hold.reached;
  await sandbox.restart();
  await expect.poll(() => listStates(sandbox, guild)).toEqual(["closed"]);
  expect(guild.auditLog.map(({ action }) => action)).toEqual(["MemberBanAdd", "MemberBanRemove"]);
});

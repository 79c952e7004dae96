import { readCases } from "../../../../test/cases.ts";
import { configure, describe, expect, refusal, test } from "../../../../test/harness.ts";

const day = 86_400_000;

describe("/ban", () => {
  test("bans, tells the member, logs a numbered case and pings nobody", async ({ guild, sandbox }) => {
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    const reply = await guild.mod.run("ban", { user: guild.member, duration: "13 Days", reason: "@everyone **spam**" });

    await sandbox.idle();
    expect(guild.member.banned).toBe(true);
    expect(reply).toMatchObject({ private: false, pinged: [] });
    expect(reply.text).toMatch(/Banned <@\d+> \(member\) for 13 days.*Case #1/s);
    expect(reply.text).toContain("@everyone \\*\\*spam\\*\\*");
    expect(guild.member.dms[0].text).toContain("You have been banned from **Sandbox** for 13 days");
    expect(guild.member.dms[0].text).not.toContain(guild.mod.id);
    expect(guild.modLog.messages[0].text).toMatch(new RegExp(`Case #1: Tempban.*<@${guild.mod.id}>.*13 days`, "s"));
    expect(guild.modLog.messages[0].pinged).toEqual([]);
    expect(guild.auditLog.at(-1).reason).toBe("Case #1 by mod (13d): @everyone **spam**");
  });

  test("takes a long reason in any script", async ({ guild }) => {
    await guild.mod.run("ban", { user: guild.member, reason: "Спам 😀 ".repeat(120) });
    expect(guild.auditLog.at(-1).reason).toMatch(/^Case #1 by mod: Спам 😀 .*…$/);
    expect(guild.member.banned).toBe(true);
  });

  test("deletes recent messages only when asked", async ({ guild }) => {
    const spammer = guild.addMember("spammer");
    const [kept, old] = [
      guild.general.seed(guild.member, "kept"),
      guild.general.seed(spammer, "old", { age: 2 * day }),
    ];
    const recent = guild.general.seed(spammer, "recent");
    await guild.mod.run("ban", { user: guild.member });
    await guild.mod.run("ban", { user: spammer, delete_messages: "24h" });
    expect([kept.deleted, old.deleted, recent.deleted]).toEqual([false, false, true]);
  });

  test("goes ahead, and says so, when the notice and the log fail", async ({ guild, sandbox }) => {
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    guild.modLog.delete();
    guild.member.closeDms();
    const reply = await guild.mod.run("ban", { user: guild.member });
    await sandbox.idle();
    expect(guild.member.banned).toBe(true);
    expect(reply.text).toContain("I couldn't notify them");
    expect(reply.followUps).toMatchObject([
      { private: true, text: expect.stringMatching(/couldn't post this in the log channel.*no longer exists/) },
    ]);
  });

  test("leaves no case and no notice when Discord refuses", async ({ guild, sandbox }) => {
    guild.faults.inject("PUT /guilds/*/bans/*", { status: 403, code: 50013, times: 1 });
    const reply = await guild.mod.run("ban", { user: guild.member, duration: "1d" }, refusal);
    expect(reply.text).toContain("I don't have permission");
    expect([guild.member.banned, guild.member.dms, await readCases(sandbox, guild)]).toEqual([false, [], []]);
    expect((await guild.mod.run("ban", { user: guild.member })).text).toContain("Case #1");
  });

  test("names the limit of a duration", async ({ guild }) => {
    const reply = await guild.mod.run("ban", { user: guild.member, duration: "366d" }, refusal);
    expect([reply.text, guild.member.banned]).toEqual([
      "**duration**: That's too long. The maximum is 365 days.",
      false,
    ]);
  });

  test("numbers cases in order when they come at once", async ({ guild, sandbox }) => {
    const raiders = Array.from({ length: 6 }, (_, index) => guild.addUser(`raider${index}`));
    await Promise.all(raiders.map((user) => guild.mod.run("ban", { user })));
    expect((await readCases(sandbox, guild)).map(({ number }) => number)).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

describe("role order", () => {
  test.for([
    ["oneself", (guild) => [guild.mod, guild.mod], "yourself"],
    ["the bot", (guild) => [guild.admin, guild.bot], "myself"],
    ["the owner", (guild) => [guild.admin, guild.owner], "server owner"],
    ["a superior", (guild) => [guild.mod, guild.admin], "equal to or above yours"],
    [
      "an equal",
      (guild) => [guild.mod, guild.addMember("peer", { roles: [guild.modRole] })],
      "equal to or above yours",
    ],
    ["someone above the bot", (guild) => [guild.owner, guild.admin], "move my role above Admins"],
  ])("protects %s", async ([, cast, problem], { guild, sandbox }) => {
    const [moderator, user] = cast(guild);
    for (const name of ["ban", "kick"]) expect((await moderator.run(name, { user }, refusal)).text).toContain(problem);
    expect([user.present, user.dms, await readCases(sandbox, guild)]).toEqual([true, [], []]);
  });

  test("a warning needs only the moderator to rank higher", async ({ guild }) => {
    expect((await guild.owner.run("warn", { user: guild.admin, reason: "Careful" })).text).toContain("Warned");
  });

  test.for(["ban", "unban", "kick", "cases"])(
    "a member cannot /%s where Discord would let them",
    async (name, { guild }) => {
      const reply = await guild.member.run(name, { user: guild.mod }, { ...refusal, ignorePermissions: true });
      expect(reply.text).toMatch(/^You need /);
    },
  );
});

test("/unban lifts a ban, and says when there is none", async ({ guild, sandbox }) => {
  await guild.mod.run("ban", { user: guild.member, duration: "1d" });
  expect((await guild.mod.run("unban", { user: guild.member })).text).toMatch(/Unbanned.*Case #2/s);
  expect(guild.member.banned).toBe(false);
  expect((await guild.mod.run("unban", { user: guild.member }, refusal)).text).toContain("isn't banned");
  expect((await readCases(sandbox, guild)).map(({ state }) => state)).toEqual(["closed", "closed"]);
});

test("/kick tells the member while it still can", async ({ guild }) => {
  await guild.mod.run("kick", { user: guild.member, reason: "Cool off" });
  expect([guild.member.present, guild.member.banned]).toEqual([false, false]);
  expect(guild.member.dms[0].text).toMatch(/kicked.*Cool off/s);
});

describe("/timeout", () => {
  test("takes 28 days, sent just under Discord's cap, and no more", async ({ guild }) => {
    const tooLong = await guild.mod.run("timeout", { user: guild.member, duration: "29d" }, refusal);
    expect(tooLong.text).toContain("The maximum is 28 days");
    expect((await guild.mod.run("timeout", { user: guild.member, duration: "28d" })).text).toContain("for 28 days");
    const left = guild.member.timeoutUntil - Date.now();
    expect(left).toBeGreaterThan(27.9 * day);
    expect(left).toBeLessThan(28 * day - 30_000);
  });

  test("explains that administrators are immune", async ({ guild }) => {
    guild.botRole.moveAbove(guild.adminRole);
    const reply = await guild.owner.run("timeout", { user: guild.admin, duration: "1m" }, refusal);
    expect(reply.text).toContain("administrator");
  });
});

describe("/nuke", () => {
  const say = (guild, author, count, options) =>
    Array.from({ length: count }, () => guild.general.seed(author, "text", options));
  const left = (guild) => guild.general.messagesFor(guild.member).length;

  test.for([1, 2, 100])("deletes the newest %i", async (count, { guild }) => {
    const messages = say(guild, guild.member, 101);
    const reply = await guild.mod.run("nuke", { count });
    expect(reply).toMatchObject({ private: true, text: expect.stringContaining(`Deleted ${count} message`) });
    expect(messages.findIndex(({ deleted }) => deleted)).toBe(101 - count);
    expect(left(guild)).toBe(101 - count);
  });

  test("filters by author first, across pages", async ({ guild }) => {
    const theirs = say(guild, guild.member, 6);
    say(guild, guild.admin, 150);
    await guild.mod.run("nuke", { count: 5, user: guild.member });
    expect(theirs.map(({ deleted }) => deleted)).toEqual([false, true, true, true, true, true]);
    expect(left(guild)).toBe(151);
  });

  test("leaves old and pinned messages, and gives the true count", async ({ guild }) => {
    await configure(guild, "moderation", { "Log channel": guild.modLog });
    say(guild, guild.member, 3, { age: 15 * day });
    say(guild, guild.member, 2);
    say(guild, guild.member, 1, { pinned: true });
    expect((await guild.mod.run("nuke", { count: 10 })).text).toMatch(/Deleted 2 of 10.*14 days/);
    expect(left(guild)).toBe(4);
    expect(guild.modLog.messages[0].text).toContain("2 messages deleted");
  });
});

describe("lists", () => {
  test("/banlist shows this server's tempbans, soonest first", async ({ guild, sandbox }) => {
    const other = sandbox.discord.createGuild();
    await other.mod.run("ban", { user: other.addUser("elsewhere"), duration: "1h" });
    await guild.mod.run("ban", { user: guild.addUser("later"), duration: "2d" });
    await guild.mod.run("ban", { user: guild.addUser("sooner"), duration: "1d" });
    await guild.mod.run("ban", { user: guild.addUser("forever") });
    const { text } = await guild.mod.run("banlist");
    expect([...text.matchAll(/\((\w+)\)/g)].map(([, name]) => name)).toEqual(["sooner", "mod", "later", "mod"]);
  });

  test("/cases and the user command page through one member's history, newest first", async ({ guild, sandbox }) => {
    await sandbox.sql(
      `insert into moderation_cases (guild_id, number, action, state, user_id, moderator_id, reason, created_at)
       select $1, n, 'warn', 'closed', $2, $3, repeat('*', 1000), now() from generate_series(1, 11) n`,
      [guild.id, guild.member.id, guild.mod.id],
    );
    const history = await guild.mod.run("cases", { user: guild.member });
    expect(history).toMatchObject({ private: true, text: expect.stringMatching(/11 cases.*Case #11.*Case #2:/s) });
    expect((await guild.mod.runOn("Moderation history", guild.member)).text).toBe(history.text);
    expect((await history.click("Next")).text).toMatch(/Case #1:.*Page 2 of 2/s);
    expect((await guild.mod.run("cases", { user: guild.admin })).text).toContain("no moderation history");
  });
});

import { ApplicationFlags, ChannelType } from "discord-api-types/v10";
import { readCases } from "../cases.ts";
import { configure, describe, expect, refusal, test } from "../harness.ts";
import { setRules } from "../support/rules.ts";

const day = 86_400_000;

/** Runs a command whose reply a job writes, and waits for the job. */
async function run(sandbox, person, name, options = {}, how = {}) {
  const reply = await person.run(name, options, how);
  await sandbox.idle();
  return reply;
}

async function confirm(sandbox, preview, label) {
  const reply = await preview.click(label);
  await sandbox.idle();
  return reply;
}

/** Kills the Worker after Discord has carried out the next such call, but before the bot hears of it. */
async function crashDuring(guild, sandbox, route, start) {
  const hold = guild.faults.inject(route, { hold: true, afterApplying: true, times: 1 });
  const reply = await start();
  await hold.reached;
  await sandbox.restart();
  hold.lift();
  await sandbox.clock.advance("1m");
  return reply;
}

const snapshot = (guild) => guild.channels.map(({ id, overwrites }) => [id, Object.fromEntries(overwrites)]);
const calls = (guild, pattern) => guild.log.filter(({ method, path }) => pattern.test(`${method} ${path}`));
const addRaiders = (guild, count) => Array.from({ length: count }, (_, index) => guild.addMember(`raider${index}`));
const listIds = (people) => people.map(({ id }) => id).join(", ");
const setLog = (guild) => configure(guild, "moderation", { "Log channel": guild.modLog });

describe("/purge", () => {
  test("counts correctly across a crash, with Postgres down, and offers to delete older messages", async ({
    guild,
    sandbox,
  }) => {
    await setLog(guild);
    const old = [16, 15].map((age) => guild.general.seed(guild.member, "old", { age: age * day }));
    for (let index = 0; index < 150; index++) guild.general.seed(guild.member, "spam", { age: 1000 });
    const pinned = guild.general.seed(guild.member, "rules", { pinned: true });
    sandbox.bridge.down();

    const reply = await crashDuring(guild, sandbox, "POST /channels/*/messages/bulk-delete", () =>
      guild.mod.run("purge", { count: 151 }, { until: "acknowledged" }),
    );
    expect(reply.text).toMatch(/Deleted 150 of 151.*14 days.*kept 1 pinned/s);
    expect(guild.modLog.messages.map(({ text }) => text)).toEqual([expect.stringContaining("150 messages deleted")]);

    expect((await confirm(sandbox, reply, "Delete older messages too")).text).toBe("Deleted 1 message.");
    expect(guild.general.messages).toEqual([old[0], pinned]);
  });

  test("refuses a content filter without the Message Content intent", async ({ guild, sandbox, onTestFinished }) => {
    const { application } = sandbox.discord;
    const { flags } = application;
    onTestFinished(() => void Object.assign(application, { flags }));
    application.flags = ApplicationFlags.GatewayGuildMembersLimited;
    const message = guild.member.say(`https://example.com ${guild.bot.mention}`);
    expect((await guild.mod.run("purge", { count: 5, only: "links" }, refusal)).text).toContain("Message Content");
    expect(message.deleted).toBe(false);
  });

  test("the prefix form doesn't count its own message, and tidies up", async ({ guild, sandbox, companion: _ }) => {
    const [kept] = ["one", "two", "three"].map((text) => guild.general.seed(guild.member, text));
    guild.mod.say(`${guild.bot.mention} purge 2 humans`);
    await expect.poll(() => guild.general.messages.map(({ text }) => text)).toEqual(["one", "Deleted 2 messages."]);
    await sandbox.idle();
    await sandbox.clock.advance("20s");
    expect(guild.general.messages).toEqual([kept]);
  });
});

describe("/massban", () => {
  test("bans a file of IDs in bulk, with one case each even after a crash", async ({ guild, sandbox }) => {
    await setLog(guild);
    guild.botRole.grant("ManageGuild");
    const raiders = addRaiders(guild, 230);
    const banned = guild.addUser("banned");
    guild.ban(banned);
    const senior = guild.addRole("Senior");
    senior.moveAbove(guild.modRole);
    const skipped = [guild.admin, guild.owner, guild.bot, guild.addMember("veteran", { roles: [senior] })];
    const nobody = "123456789012345678";
    const file = new File([`id\r\n${listIds([...raiders, ...skipped, banned])}\n${nobody}`], "raid.csv");
    sandbox.bridge.down();

    const preview = await run(sandbox, guild.mod, "massban", { file, reason: "Raid" });
    expect(preview.text).toMatch(/Ban 231 users\?.*staff \(3\).*moderator's \(1\).*veteran.*already banned \(1\)/s);
    expect(guild.bans.size).toBe(1);

    // Promoted while the preview was open.
    raiders.pop().addRole(guild.modRole);
    const reply = await crashDuring(guild, sandbox, "POST /guilds/*/bulk-ban", () =>
      preview.click("Ban them", { until: "acknowledged" }),
    );
    expect(reply.text).toMatch(/229 users banned.*staff \(1\).*Refused by Discord \(1\)/s);
    expect(guild.bans.size).toBe(230);
    expect(calls(guild, /^PUT .*\/bans\//)).toEqual([]);
    expect(guild.modLog.messages.filter(({ text }) => text.includes("Mass ban"))).toHaveLength(1);

    sandbox.bridge.heal();
    const cases = (await readCases(sandbox, guild)).filter(({ user_id }) => user_id !== banned.id);
    expect(cases.map(({ user_id }) => user_id).sort()).toEqual(raiders.map(({ id }) => id).sort());
  });

  test("bans recent joins one at a time without Manage Server, and says what to grant", async ({ guild, sandbox }) => {
    await sandbox.clock.advance("20m");
    const raiders = addRaiders(guild, 4);
    const preview = await run(sandbox, guild.mod, "massban", { joined: "10" });
    expect(preview.text).toMatch(/Ban 4 users\?.*Manage Server/s);
    expect((await confirm(sandbox, preview, "Ban them")).text).toContain("4 users banned");
    expect([...guild.bans.keys()].sort()).toEqual(raiders.map(({ id }) => id).sort());
  });
});

describe("/lock", () => {
  test("holds against explicit allows, and unlocking keeps only what someone edited", async ({ guild, sandbox }) => {
    const { general, member, mod, admin, bot } = guild;
    await setLog(guild);
    const [vip, doomed] = [guild.addRole("VIP"), guild.addRole("Doomed")];
    const guest = guild.addMember("guest");
    member.addRole(vip);
    for (const target of [vip, doomed, guest]) general.overwrite(target, { allow: ["SendMessages"] });
    const original = Object.fromEntries(general.overwrites);
    const thread = guild.addThread(general, "side chat");

    expect((await run(sandbox, admin, "lock", { reason: "Cool down" })).text).toContain(`Locked ${general.mention}`);
    expect((await run(sandbox, admin, "lock")).text).toContain("replaces the earlier lock");
    expect([member, guest, mod, bot].map((one) => one.can("SendMessages", general))).toEqual([
      false,
      false,
      true,
      true,
    ]);
    expect(() => member.say("hi", { channel: thread })).toThrow("lacks");
    expect(general.messages[0].text).toContain("Cool down");

    doomed.delete();
    general.overwrite(guest, { deny: ["SendMessages"] });
    const [outdated, post] = guild.modLog.messages;
    expect((await admin.click(outdated, /^Unlock/)).text).toContain("A different lock");
    const logged = post.text;
    await admin.click(post, /^Unlock/, { until: /Unlocked/ });
    await sandbox.idle();
    expect(post.text).toBe(logged);
    expect(Object.fromEntries(general.overwrites)).toEqual({
      [vip.id]: original[vip.id],
      [guest.id]: { ...original[guest.id], allow: "0", deny: original[guest.id].allow },
    });
    expect((await admin.run("unlock", {}, refusal)).text).toContain("I haven't locked");
  });

  test("a server lock covers new channels, and a crash doesn't stop it from expiring", async ({
    guild,
    sandbox,
    companion: _,
  }) => {
    await run(sandbox, guild.admin, "lock", { scope: "server", duration: "5m" });
    const created = guild.as(guild.admin).createChannel("new");
    await sandbox.idle();
    expect(guild.member.can("SendMessages", created)).toBe(false);

    await crashDuring(guild, sandbox, "GET /channels/*", () => sandbox.clock.advance("5m", { wait: false }));
    expect(guild.channels.filter((channel) => !guild.member.can("SendMessages", channel))).toEqual([]);
  });

  test("a timed server lock survives a crash and a wipe, and leaves a channel's own lock", async ({
    guild,
    sandbox,
  }) => {
    const { member, admin } = guild;
    const forum = guild.addChannel("forum", { type: ChannelType.GuildForum });
    const [own, opened, deleted] = Array.from({ length: 30 }, (_, index) => guild.addChannel(`chat-${index}`));
    guild.modLog.overwrite(guild.botRole, { allow: ["ViewChannel"] });
    guild.modLog.overwrite(guild.everyone, { deny: ["ViewChannel"] });
    const before = snapshot(guild).filter(([id]) => id !== deleted.id);
    await run(sandbox, admin, "lock", { channel: own });

    const reply = await crashDuring(guild, sandbox, "PATCH /channels/*", () =>
      admin.run("lock", { scope: "server", duration: "30m" }, { until: "acknowledged" }),
    );
    expect(reply.text).toContain("Locked 33 channels");
    expect(guild.channels.filter((channel) => member.can("SendMessages", channel))).toEqual([]);
    expect([member.can("SendMessagesInThreads", forum), member.can("Speak", guild.voice)]).toEqual([false, false]);

    await sandbox.wipe();
    expect((await run(sandbox, admin, "unlock", { channel: opened })).text).toContain(
      "rest of the server is still locked",
    );
    deleted.delete();
    await sandbox.cron();
    await sandbox.clock.advance("30m");
    expect(guild.channels.filter((channel) => !member.can("SendMessages", channel))).toEqual([guild.modLog, own]);
    await run(sandbox, admin, "unlock", { channel: own });
    expect(snapshot(guild)).toEqual(before);
  });

  test("says which permissions it lacks, and leaves nothing behind where it fails", async ({ guild, sandbox }) => {
    const { general, member, admin, everyone } = guild;
    guild.botRole.revoke("ManageChannels");
    member.addRole(guild.addRole("Regulars", { permissions: ["CreatePublicThreads"] }));
    const strict = guild.addChannel("strict");
    strict.overwrite(everyone, { deny: ["MentionEveryone"] });
    const before = snapshot(guild);
    await setLog(guild);
    sandbox.bridge.down();

    const failed = await run(sandbox, admin, "lock", { channel: strict });
    expect(failed.text).toMatch(/Nothing was locked.*missing Mention Everyone/s);
    expect(snapshot(guild)).toEqual(before);

    expect((await run(sandbox, admin, "lock")).text).toMatch(/only partly lock.*missing Create Public Threads/s);
    expect(member.can("SendMessages", general)).toBe(false);
    guild.botRole.revoke("ManageRoles");
    expect((await admin.run("unlock", {}, refusal)).text).toContain("Manage Roles");
    guild.botRole.grant("ManageRoles");
    await run(sandbox, admin, "unlock");
    expect(snapshot(guild)).toEqual(before);
  });

  test("an expired lock that it can't lift is reported once, and lifted when it can", async ({ guild, sandbox }) => {
    await run(sandbox, guild.admin, "lock", { duration: "1m" });
    guild.botRole.revoke("ManageRoles");
    await sandbox.clock.advance("20m");
    expect(guild.admin.dms.map(({ text }) => text)).toEqual([expect.stringContaining("missing Manage Roles")]);
    guild.botRole.grant("ManageRoles");
    await sandbox.clock.advance("15m");
    expect(guild.general.overwrites.size).toBe(0);
  });

  test("locks a thread by itself, and needs permission where it is aimed", async ({ guild, sandbox }) => {
    guild.botRole.grant("ManageThreads");
    guild.general.overwrite(guild.modRole, { allow: ["ManageChannels"] });
    for (const options of [{ channel: guild.modLog }, { scope: "server" }]) {
      expect((await guild.mod.run("lock", options, refusal)).text).toContain("You need Manage Channels");
    }
    const thread = guild.addThread(guild.general, "argument");
    await run(sandbox, guild.mod, "lock", { channel: thread, duration: "5m" });
    expect([thread.locked, guild.member.can("SendMessages", guild.general)]).toEqual([true, true]);
    thread.set({ archived: true });
    await sandbox.clock.advance("5m");
    expect(thread.locked).toBe(false);
  });
});

test("a timed slowmode goes back to the old delay, unless someone has changed it", async ({ guild, sandbox }) => {
  const { general, voice, admin, member } = guild;
  general.edit({ rate_limit_per_user: 5 });
  await setLog(guild);
  sandbox.bridge.down();
  await admin.run("slowmode", { delay: "30", duration: "5m" });
  expect((await admin.run("slowmode", { delay: "2 minutes", duration: "10m" })).text).toContain("(5 seconds)");
  await admin.run("slowmode", { delay: "1m", duration: "10m", channel: voice });
  member.say("one");
  expect(() => member.say("two")).toThrow("slowmode");

  voice.edit({ rate_limit_per_user: 15 });
  const delays = () => [general, voice].map(({ settings }) => settings.rate_limit_per_user);
  await sandbox.clock.advance("6m");
  expect(delays()).toEqual([120, 15]);
  await sandbox.clock.advance("5m");
  expect(delays()).toEqual([5, 15]);
  await admin.run("slowmode", { delay: "off" });
  expect(delays()).toEqual([0, 15]);
});

test("prefix commands read a delay with its unit, and a file of IDs", async ({ guild, sandbox, companion: _ }) => {
  guild.admin.say(`${guild.bot.mention} slowmode 5 minutes`);
  guild.admin.say(`${guild.bot.mention} massban reason:Raid`, {
    files: [new File([guild.member.id], "ids.txt")],
    channel: guild.modLog,
  });
  await sandbox.idle();
  expect(guild.general.settings.rate_limit_per_user).toBe(300);
  await confirm(sandbox, await guild.admin.click(guild.modLog.messages.at(-1), "Show reply"), "Ban them");
  expect(guild.member.banned).toBe(true);
});

describe("/undo", () => {
  test("reverses a moderator's actions across a crash, and skips what others changed", async ({ guild, sandbox }) => {
    await setLog(guild);
    guild.modRole.grant("ManageChannels");
    const rogue = guild.addMember("rogue", { roles: [guild.modRole] });
    const [earlier, first, second, rebanned, muted, extended] = addRaiders(guild, 6);
    const before = snapshot(guild);
    await rogue.run("ban", { user: earlier });
    await sandbox.clock.advance("2h");
    sandbox.bridge.down();
    const massban = await run(sandbox, rogue, "massban", { users: listIds([first, second, rebanned]) });
    await confirm(sandbox, massban, "Ban them");
    for (const user of [muted, extended]) await rogue.run("timeout", { user, duration: "1d" });
    await run(sandbox, rogue, "lock");
    await guild.admin.run("timeout", { user: extended, duration: "2d" });
    guild.unban(rebanned);
    guild.ban(rebanned, { reason: "A real offense" });

    const preview = await run(sandbox, guild.mod, "undo", { period: "1h", moderator: rogue });
    expect(preview.text).toMatch(/Bans to lift.*Timeouts to remove \(1\).*Locks to lift \(1\)/s);
    const reply = await crashDuring(guild, sandbox, "DELETE /guilds/*/bans/*", () =>
      preview.click("Undo them", { until: "acknowledged" }),
    );
    expect(reply.text).toMatch(/Undid 4 actions.*changed since then \(2\)/s);
    expect([earlier, first, second, rebanned].map(({ banned }) => banned)).toEqual([true, false, false, true]);
    expect([muted.timedOut, extended.timedOut]).toEqual([false, true]);
    expect(snapshot(guild)).toEqual(before);

    sandbox.bridge.heal();
    const voided = (await readCases(sandbox, guild)).filter((entry) => entry.voided_at);
    expect(voided.map(({ user_id }) => user_id)).toEqual([first.id, second.id, muted.id, null]);
  });

  test("finds a rule's actions by its name, and not under its author", async ({ guild, sandbox, companion: _ }) => {
    await setRules(sandbox, guild, {
      name: "Too strict",
      trigger: { type: "message", text: "spam" },
      steps: [{ type: "timeout", duration: "1h" }, { type: "warn" }],
    });
    await configure(guild, "moderation-escalation", { Steps: "1: timeout 1d" });
    guild.member.say("spam");
    await sandbox.idle();
    expect(guild.member.timedOut).toBe(true);
    expect((await guild.owner.run("undo", { period: "1h", moderator: guild.owner })).text).toContain("I have no bans");
    expect(await guild.mod.autocomplete("undo", { source: "strict" })).toMatchObject([{ name: "Too strict" }]);
    await confirm(sandbox, await guild.mod.run("undo", { period: "1h", source: "too strict" }), "Undo them");
    expect(guild.member.timedOut).toBe(false);
    const voided = (await readCases(sandbox, guild)).filter((entry) => entry.voided_at);
    expect(voided.map(({ action, source }) => `${source} ${action}`)).toEqual([
      "rule timeout",
      "rule warn",
      "escalation timeout",
    ]);
  });

  test("follows chains of bans, finds voided cases, and skips those that others edited", async ({ guild, sandbox }) => {
    const { mod, admin } = guild;
    const [hidden, edited, expired, restored] = addRaiders(guild, 4);
    await admin.run("ban", { user: restored, duration: "2h" });
    for (const user of [hidden, edited, expired, restored]) await mod.run("ban", { user });
    await mod.run("case delete", { number: 2 });
    await admin.run("case edit", { number: 3, duration: "1d" });
    await mod.run("ban", { user: expired, duration: "10s" });
    await sandbox.clock.advance("1m");

    const preview = await admin.run("undo", { period: "1h", moderator: mod });
    expect(preview.text).toMatch(/Bans to lift \(2\).*Nothing to lift.*\(1\).*changed since then \(2\)/s);
    expect((await confirm(sandbox, preview, "Undo them")).text).toContain("Undid 3 actions");
    expect([hidden, edited, restored].map(({ banned }) => banned)).toEqual([false, true, true]);
    await sandbox.clock.advance("2h");
    expect(restored.banned).toBe(false);
  });

  test("counts unbans toward the limit on drastic actions, as a mass ban does", async ({
    guild,
    sandbox,
    companion: _,
  }) => {
    const rogue = guild.addMember("rogue", { roles: [guild.modRole] });
    await configure(guild, "moderation-limit", { "Actions per moderator": "1" });
    for (const raider of addRaiders(guild, 21)) guild.as(rogue).ban(raider);
    await sandbox.idle();
    const preview = await guild.mod.run("undo", { period: "1h", moderator: rogue });
    expect((await preview.click("Undo them")).text).toContain("up to 20 users at a time");
    expect(guild.bans.size).toBe(21);
  });

  test("respects rank, and each kind's permission", async ({ guild, sandbox }) => {
    const junior = guild.addMember("junior", {
      roles: [guild.addRole("Juniors", { permissions: ["ModerateMembers"] })],
    });
    const [banned, muted] = addRaiders(guild, 2);
    await guild.mod.run("ban", { user: banned });
    await guild.mod.run("timeout", { user: muted, duration: "1h" });
    const options = { period: "1h", moderator: guild.mod };
    await guild.mod.run("timeout", { user: junior, duration: "10s" });
    await sandbox.clock.advance("1m");
    expect((await junior.run("undo", options, refusal)).text).toContain("rank above you");

    guild.mod.removeRole(guild.modRole);
    const preview = await junior.run("undo", options);
    expect(preview.text).toMatch(/Undo 1 action\?.*no permission to reverse these \(2\)/s);
    await confirm(sandbox, preview, "Undo them");
    expect([banned.banned, muted.timedOut]).toEqual([true, false]);
  });
});

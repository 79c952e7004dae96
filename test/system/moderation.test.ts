import { readCases } from "../cases.ts";
import { configure, cutConnection, expect, refusal, test } from "../harness.ts";

async function listCases(sandbox, guild, person) {
  await guild.owner.run("banlist");
  return sandbox.sql("select reason, state from moderation_cases where user_id = $1 order by number", [person.id]);
}

function insertCase(sandbox, guild, { number, user, action = "warn", state = "closed", age = "0s", endsIn = null }) {
  return sandbox.sql(
    `insert into moderation_cases (guild_id, number, action, state, user_id, moderator_id, created_at, expires_at)
     values ($1, $2, $3, $4, $5, $6, now() - $7::interval, now() + $8::interval)`,
    [guild.id, number, action, state, user.id, guild.mod.id, age, endsIn],
  );
}

const summarize = (cases) => cases.map(({ number, action, state }) => `${number} ${action} ${state}`);
const logTitles = (guild) => guild.modLog.messages.map(({ text }) => /Case #\S+ \w+/.exec(text)?.[0]);
const closed = (...reasons) => reasons.map((reason) => ({ reason, state: "closed" }));

test("an unanswered timeout is confirmed by its own end, not by an earlier timeout", async ({ guild, sandbox }) => {
  const [missed, landed] = [guild.member, guild.addMember("landed")];
  await guild.mod.run("timeout", { user: missed, duration: "1h" });
  await sandbox.idle();
  guild.faults.inject(`PATCH /guilds/*/members/${missed.id}`, { status: 502 });
  guild.faults.inject(`PATCH /guilds/*/members/${landed.id}`, { status: 502, afterApplying: true });
  await Promise.all([missed, landed].map((user) => guild.mod.run("timeout", { user, duration: "28d" }, refusal)));
  await sandbox.idle();
  expect(await listCases(sandbox, guild, landed)).toEqual(closed(null));
  expect((await listCases(sandbox, guild, missed)).filter(({ state }) => state === "closed")).toHaveLength(1);
});

test("a pending case that only Postgres knows is confirmed and logged once", async ({ guild, sandbox }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  guild.as(guild.bot).ban(guild.member);
  await insertCase(sandbox, guild, { number: 1, user: guild.member, action: "ban", state: "pending" });
  for (let runs = 0; runs < 2; runs++) {
    await sandbox.cron();
    await sandbox.idle();
  }
  expect(summarize(await readCases(sandbox, guild))).toEqual(["1 ban closed"]);
  expect(guild.modLog.messages.map(({ text }) => text)).toEqual([expect.stringContaining("Case #1: Ban")]);
});

test("repeating what went unanswered leaves one case, even if the repeat does too", async ({ guild, sandbox }) => {
  async function repeat(command, route, { isAnswered }) {
    const user = guild.addMember(`${command}-${isAnswered}`);
    const outage = guild.faults.inject(`${route}/${user.id}`, { status: 502 });
    await guild.mod.run(command, { user, reason: "first" }, refusal);
    outage.lift();
    if (!isAnswered) guild.faults.inject(`${route}/${user.id}`, { status: 502, afterApplying: true });
    await guild.mod.run(command, { user, reason: "repeat" }, isAnswered ? {} : refusal);
    await expect
      .poll(async () => (await listCases(sandbox, guild, user)).map(({ state }) => state))
      .not.toContain("pending");
    return listCases(sandbox, guild, user);
  }
  const records = await Promise.all([
    repeat("ban", "PUT /guilds/*/bans", { isAnswered: true }),
    repeat("ban", "PUT /guilds/*/bans", { isAnswered: false }),
    repeat("kick", "DELETE /guilds/*/members", { isAnswered: true }),
  ]);
  expect(records).toEqual([closed("repeat"), closed("repeat"), closed("repeat")]);
});

test("a ban does not wait for a notice that is stuck", async ({ guild }) => {
  const hold = guild.faults.inject("POST /users/@me/channels", { hold: true });
  const reply = guild.mod.run("ban", { user: guild.member });
  await expect.poll(() => guild.member.banned).toBe(true);
  // A second call would mean that the first had timed out.
  expect(hold.hits).toBe(1);
  hold.lift();
  expect((await reply).text).toContain("Banned");
});

test("an object that has never read its cases acts during an outage, and numbers them afterwards", async ({
  guild,
  sandbox,
}) => {
  const [replaced, brief] = [guild.addUser("replaced"), guild.addMember("brief")];
  guild.ban(replaced, { reason: "Earlier" });
  await insertCase(sandbox, guild, {
    number: 41,
    user: replaced,
    action: "ban",
    state: "active",
    age: "1h",
    endsIn: "1h",
  });
  // The settings load but the cases don't, as in an object from an earlier release.
  sandbox.bridge.failNext(/from "moderation_cases"/);
  await guild.admin.run("setlog", { channel: guild.modLog });
  sandbox.bridge.down();

  expect((await guild.mod.run("ban", { user: replaced })).text).toMatch(/will get its number later.*Case #\?/s);
  await guild.mod.run("ban", { user: brief, duration: "1m" });
  await sandbox.clock.advance("1m");
  expect(brief.banned).toBe(false);

  sandbox.bridge.heal();
  await sandbox.clock.advance("2h", { cron: true });
  expect(summarize(await readCases(sandbox, guild))).toEqual(["41 ban closed", "42 ban closed", "43 ban closed"]);
  expect(logTitles(guild).slice(0, 2).toSorted()).toEqual(["Case #42: Ban", "Case #43: Tempban"]);
  expect(replaced.banned).toBe(true);
});

test("a tempban lifts on time in the middle of an outage of days, and no case is lost", async ({
  guild,
  sandbox,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  await guild.mod.run("warn", { user: guild.member, reason: "Before" });
  // This clears the caches, which nothing fills again before the outage.
  await sandbox.operate("POST", "/reload");
  await sandbox.idle();
  sandbox.bridge.down();
  await guild.mod.run("ban", { user: guild.member, duration: "30h" });
  await sandbox.restart();
  await sandbox.clock.advance("1799m");
  expect(guild.member.banned).toBe(true);
  await sandbox.clock.advance("1m");
  expect(guild.member.banned).toBe(false);

  sandbox.bridge.heal();
  sandbox.bridge.dropNextReply(/edgewise\.outbox/);
  await sandbox.clock.advance("2h");
  const rows = await sandbox.sql("select * from moderation_cases where guild_id = $1 order by number", [guild.id]);
  expect(summarize(rows)).toEqual(["1 warn closed", "2 ban closed"]);
});

test("numbers never collide after an import, a restore or a wipe", async ({ guild, sandbox }) => {
  const warn = async () =>
    Number(/Case #(\d+)/.exec((await guild.mod.run("warn", { user: guild.member, reason: "Spam" })).text)[1]);
  const reload = async () => expect((await sandbox.operate("POST", "/reload")).status).toBe(200);
  const banned = guild.addUser("banned");
  await guild.admin.run("setlog", { channel: guild.modLog });

  // An import takes the number of a case that is still in the outbox.
  sandbox.bridge.down();
  expect(await warn()).toBe(1);
  await sandbox.idle();
  await insertCase(sandbox, guild, { number: 1, user: banned, action: "kick", age: "200 days" });
  sandbox.bridge.heal();
  await reload();
  expect(await warn()).toBe(3);
  expect(summarize(await readCases(sandbox, guild))).toEqual(["1 kick closed", "2 warn closed", "3 warn closed"]);
  await sandbox.idle();
  expect(logTitles(guild)).toEqual(["Case #2: Warning", "Case #3: Warning"]);
  expect((await guild.mod.run("case view", { number: 1 })).text).toContain("Case #1: Kick");

  // A backup from before case 3 is restored. The tempban is still real, so it is kept.
  await guild.mod.run("ban", { user: banned, duration: "1d" });
  await readCases(sandbox, guild);
  await sandbox.sql("delete from moderation_cases where guild_id = $1 and number > 2", [guild.id]);
  await reload();
  expect(await warn()).toBe(5);
  expect((await guild.mod.run("case view", { number: 3 })).text).toContain("There's no case #3");
  expect(summarize(await readCases(sandbox, guild)).slice(2)).toEqual(["4 ban active", "5 warn closed"]);

  // A moderator's case doesn't wait for the hourly write.
  expect(await warn()).toBe(6);
  await sandbox.idle();
  await sandbox.wipe();
  expect(await warn()).toBe(7);
});

test("the log post and a note about closed DMs follow the reply, even across a restart", async ({
  guild,
  sandbox,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  await guild.admin.run("setlog", { channel: guild.modLog });
  guild.member.closeDms();
  const holds = ["POST /users/@me/channels", `POST /channels/${guild.modLog.id}/messages`].map((route) =>
    guild.faults.inject(route, { hold: true }),
  );
  const reply = await guild.mod.run("timeout", { user: guild.member, duration: "1h" });
  await Promise.all(holds.map(({ reached }) => reached));
  expect([guild.member.timedOut, reply.followUps, guild.modLog.messages]).toEqual([true, [], []]);
  await sandbox.restart();
  guild.faults.liftAll();
  await sandbox.clock.advance("1m");
  expect(logTitles(guild)).toEqual(["Case #1: Timeout"]);
  expect(reply.followUps).toMatchObject([{ private: true, text: expect.stringContaining("DMs may be closed") }]);
});

test("prefix commands get late notes as replies, and take a case number as it is printed", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await configure(guild, "typed", { Prefix: "!" });
  guild.member.closeDms();
  async function say(line) {
    sandbox.discord.rateLimits.reset();
    const { id } = guild.mod.say(line);
    await sandbox.idle();
    return guild.general.messages
      .filter((message) => message.toJSON().message_reference?.message_id === id)
      .map(({ text }) => text);
  }
  expect(await say(`!timeout <@${guild.member.id}> 1h spam`)).toEqual([
    expect.stringContaining("Timed out"),
    expect.stringMatching(/Case #1.*DMs may be closed/),
  ]);
  await say("!case edit #1 2h more spam");
  const [entry] = await readCases(sandbox, guild);
  expect([entry.reason, entry.expires_at - entry.created_at]).toEqual(["more spam", 2 * 3_600_000]);
});

test("a ban's duration can be edited in both directions, and to and from permanent", async ({ guild, sandbox }) => {
  const edit = async (duration) => (await guild.mod.run("case edit", { number: 1, duration })).text;
  const isBannedAfter = async (time) => {
    await sandbox.clock.advance(time);
    return guild.member.banned;
  };
  await guild.mod.run("ban", { user: guild.member, duration: "10m" });
  expect(await edit("30m")).toContain("The ban now ends on");
  expect(await isBannedAfter("20m")).toBe(true);
  expect(await edit("permanent")).toContain("now permanent");
  expect(await isBannedAfter("20m")).toBe(true);
  await edit("1d");
  await edit("50m");
  expect([await isBannedAfter("9m"), await isBannedAfter("1m")]).toEqual([true, false]);
  expect(await edit("2d")).toContain("has already ended");

  await guild.mod.run("ban", { user: guild.member });
  guild.unban(guild.member);
  guild.ban(guild.member, { reason: "Someone else's ban" });
  expect((await guild.mod.run("case edit", { number: 2, duration: "1s" })).text).toContain(
    "has been replaced or lifted",
  );
  expect(await isBannedAfter("1m")).toBe(true);
});

test("changing a case takes the rank and the permission of its action", async ({ guild, sandbox }) => {
  const helperRole = guild.addRole("Helpers");
  helperRole.grant("ModerateMembers");
  const helper = guild.addMember("helper", { roles: [helperRole] });
  await guild.mod.run("ban", { user: guild.addUser("raider"), duration: "1d" });
  await guild.admin.run("warn", { user: guild.mod, reason: "Rude" });
  await guild.admin.run("case note", { number: 2, text: "Second time" });
  for (const [name, options] of [
    ["case edit", { reason: "Fine" }],
    ["case delete", {}],
  ]) {
    expect((await helper.run(name, { number: 1, ...options })).text).toContain("You need Ban Members");
    expect((await helper.run(name, { number: 2, ...options })).text).toContain("equal to or above yours");
    expect((await guild.mod.run(name, { number: 2, ...options })).text).toContain("about yourself");
  }
  expect((await guild.mod.run("case view", { number: 2 })).text).not.toContain("Second time");
  expect(await readCases(sandbox, guild)).toMatchObject(Array(2).fill({ edited_by: null, voided_by: null }));
});

test("the buttons on a log post run the next step, for staff only, and never on a newer punishment", async ({
  guild,
  sandbox,
}) => {
  await guild.admin.run("setlog", { channel: guild.modLog });
  guild.modLog.overwrite(guild.member, { allow: ["ViewChannel"] });
  const latestPost = async () => {
    await sandbox.idle();
    sandbox.discord.rateLimits.reset();
    return guild.modLog.messages.at(-1);
  };
  await guild.mod.run("warn", { user: guild.member, reason: "Spam" });
  const warning = await latestPost();
  for (const label of ["Time out", "Edit reason", "History"]) {
    expect((await guild.member.click(warning, label)).text).toMatch(/^You need /);
  }
  await (await guild.mod.click(warning, "Edit reason")).submit({ Reason: "Flooding" });
  await (await guild.mod.click(warning, "Time out")).submit({ Duration: "1h" });
  const firstTimeout = await latestPost();
  expect([warning.text, guild.member.timedOut]).toEqual([expect.stringContaining("Flooding"), true]);

  await guild.mod.run("timeout", { user: guild.member, duration: "2h" });
  expect((await guild.mod.click(firstTimeout, "Remove timeout")).text).toContain("no longer in effect");
  const reply = await (await guild.mod.click(await latestPost(), "Remove timeout")).submit();
  expect([reply.private, guild.member.timedOut]).toEqual([true, false]);
  expect((await guild.mod.click(warning, "History")).text).toContain("4 cases");
});

import { BlockedByAutoMod } from "../../tools/sandbox/discord/index.ts";
import { planRaid } from "../../tools/sandbox/raid.ts";
import { test as base, configure, expect } from "../harness.ts";
import { setRules } from "../support/rules.ts";

const [minute, hour, day] = [60_000, 3_600_000, 86_400_000];

async function setUp(guild, options = {}) {
  guild.botRole.grant("ManageGuild");
  const role = guild.addRole("Member");
  await configure(guild, "join-roles", { Roles: [role] });
  await configure(guild, "welcome", { Channel: guild.general });
  expect((await guild.admin.run("raid setup", { channel: guild.modLog, ...options })).text).toContain(
    "detection is on",
  );
  return role;
}

const join = (guild, count, { age = hour, ago = 0 } = {}) =>
  Array.from({ length: count }, (_, index) =>
    guild.addMember(`joiner${index}`, { createdAt: guild.world.now() - age, joinedAt: guild.world.now() - ago }),
  );
const alerts = (guild) =>
  guild.modLog.messages.filter(({ text }) => /Raid mode (is on|has ended)|Many people/.test(text));
const welcomes = (guild) => guild.general.messages.map(({ text }) => text).join("\n");

const test = base.extend({
  /** Delivers the events and lets time pass. It refills the rate limits, which the bot would wait out in real time. */
  settle: async ({ sandbox, companion }, use) => {
    const refill = setInterval(() => sandbox.discord.rateLimits.reset(), 5);
    await use(async (wait = "5s") => {
      await companion.settled();
      await sandbox.idle({ timeout: 60_000 });
      await sandbox.clock.advance(wait);
    });
    clearInterval(refill);
  },
});

test("with Postgres down, a raid is contained, survives a restart and ends by itself", async ({
  guild,
  sandbox,
  settle,
}) => {
  const role = await setUp(guild, { timeout: "1h" });
  await configure(guild, "raids", { "New accounts in a wave": "4" });
  const greet = (text, trigger) => ({
    name: text,
    trigger,
    steps: [
      { type: "to_channel", channel: guild.general.id },
      { type: "send", text: `${text} {user.id}` },
    ],
  });
  await setRules(sandbox, guild, greet("Patient", { type: "member_join", waitForRaid: true }));
  const dmsUntil = new Date(sandbox.clock.now() + 5 * hour).toISOString();
  guild.incidents = { invites_disabled_until: null, dms_disabled_until: dmsUntil };
  const queries = sandbox.bridge.queries.length;
  sandbox.bridge.down();

  const raiders = join(guild, 4);
  const [bystander, leaver] = join(guild, 2, { age: 400 * day });
  await settle();
  leaver.leave();
  expect(guild.invitesPaused).toBe(true);
  expect(raiders.map(({ timedOut }) => timedOut)).toEqual([true, true, true, true]);
  expect([bystander.timedOut, bystander.roles.size]).toEqual([false, 0]);
  expect(welcomes(guild)).not.toContain(bystander.id);
  expect(alerts(guild)).toHaveLength(1);
  expect(alerts(guild)[0].text).toMatch(/Invites are paused.*Joined\W+6.*New accounts\W+4.*Timed out\W+4/s);
  expect(sandbox.bridge.queries.length).toBe(queries);

  await sandbox.evict("Guild", guild.id);
  await settle("11m");
  expect(guild.incidents).toEqual({ invites_disabled_until: null, dms_disabled_until: dmsUntil });
  expect(alerts(guild).map(({ text }) => text)).toEqual([expect.stringContaining("ended by itself")]);
  expect(bystander.roles.has(role)).toBe(true);
  expect(welcomes(guild).split(bystander.mention)).toHaveLength(2);
  expect(welcomes(guild).split(`Patient ${bystander.id}`)).toHaveLength(2);
  expect(welcomes(guild)).not.toContain(leaver.id);
  expect(raiders[3].roles.size).toBe(0);
  expect(welcomes(guild)).not.toContain(raiders[3].id);

  sandbox.bridge.heal();
  const preview = await guild.admin.run("undo", { period: "1h", source: "Raid mode" });
  await preview.click("Undo them");
  await settle();
  expect(raiders.filter((raider) => raider.timedOut || !raider.roles.has(role))).toEqual([]);
});

test("staff can ban the wave without its bystanders, and anti-nuke doesn't count it", async ({ guild, settle }) => {
  await setUp(guild);
  await guild.admin.run("setlog", { channel: guild.modLog });
  await guild.owner.run("antinuke", { mode: "remove" });
  const [bystander] = join(guild, 1, { age: 400 * day });
  const { raiders, steps } = planRaid(guild, { accounts: 20, messagesEach: 1 });
  for (const { run } of steps) run();
  await settle();
  expect(raiders.filter(({ timedOut }) => timedOut)).toEqual([]);

  const [alert] = alerts(guild);
  expect((await guild.member.click(alert, "Ban the wave")).text).toContain("You need");
  const preview = await guild.mod.click(alert, "Ban the wave");
  expect(preview.text).toMatch(/Ban 21 users.*may be bystanders \(1\)/s);
  await preview.click("Ban only the new accounts");
  await settle();
  expect([guild.bans.size, bystander.banned]).toEqual([20, false]);
  expect(alert.text).toMatch(/Banned\W+20/);
  const banPost = guild.modLog.messages.find(({ text }) => text.includes("Mass ban"));
  expect(banPost.text).toContain(`Moderator: ${guild.mod.mention} (mod)`);
  expect(guild.mod.roles.has(guild.modRole)).toBe(true);

  await (await guild.admin.run("undo", { period: "1h", source: "Raid mode" })).click("Undo them");
  await settle();
  expect(guild.bans.size).toBe(0);
});

test("standing down lifts only the raid's timeouts, and restores an earlier pause", async ({
  guild,
  sandbox,
  settle,
}) => {
  const role = await setUp(guild, { timeout: "1h" });
  await guild.mod.run("raid on");
  guild.incidents = null;
  const [innocent, spammer] = join(guild, 2);
  await settle();
  guild.as(guild.mod).timeOut(spammer, day);
  await guild.mod.click(alerts(guild)[0], "Stand down");
  await settle();
  expect([innocent.timedOut, innocent.roles.has(role)]).toEqual([false, true]);
  expect([spammer.timedOut, spammer.roles.has(role)]).toEqual([true, false]);

  const earlier = {
    invites_disabled_until: new Date(sandbox.clock.now() + 5 * minute).toISOString(),
    dms_disabled_until: null,
  };
  guild.incidents = earlier;
  await guild.mod.run("raid on");
  expect(guild.incidents).not.toEqual(earlier);
  await guild.mod.run("raid off");
  expect(guild.incidents).toEqual(earlier);
});

test("a false positive's timeout doesn't come back when staff stand down from the raid", async ({ guild, settle }) => {
  await guild.admin.run("setlog", { channel: guild.modLog });
  await setUp(guild, { timeout: "2h" });
  await guild.admin.run("automod preset", { level: "standard" });
  await configure(guild, "automod-words", { "Blocked words": "badword", Action: "Delete and time out for 1 hour" });
  const [member] = join(guild, 1);
  await settle();
  expect(() => member.say("badword")).toThrow(BlockedByAutoMod);
  await settle();
  await guild.mod.run("raid on");
  await settle();
  expect(alerts(guild)[0].text).toMatch(/Timed out\W+1/);

  const post = guild.modLog.messages.find(({ text }) => text.includes("Automod:"));
  await guild.mod.click(post, "False positive");
  await settle();
  expect(member.timedOut).toBe(true);
  await guild.mod.click(alerts(guild)[0], "Stand down");
  await settle();
  expect(member.timedOut).toBe(false);
});

test("raid mode doesn't time out a staff member who has just joined", async ({ guild, settle }) => {
  await setUp(guild, { timeout: "1h" });
  const [helper, raider] = join(guild, 2);
  helper.addRole(guild.modRole);
  await settle();
  await guild.mod.run("raid on");
  await settle();
  expect([helper.timedOut, raider.timedOut]).toEqual([false, true]);
});

test("a shout-out and a backlog of late joins punish nobody", async ({ guild, settle }) => {
  guild.botRole.grant("ManageGuild");
  await guild.admin.run("raid setup", { channel: guild.modLog, timeout: "1h" });
  for (let index = 30; index > 0; index--) join(guild, 1, { age: day, ago: index * 2 * minute });
  await settle();
  expect(alerts(guild)).toEqual([]);

  const crowd = [...join(guild, 55, { age: 400 * day }), ...join(guild, 12)];
  await settle();
  expect(alerts(guild).map(({ text }) => text)).toEqual([expect.stringMatching(/shout-out.*Joined\W+67/s)]);
  expect([guild.invitesPaused, crowd.some(({ timedOut }) => timedOut)]).toEqual([false, false]);
});

test("a raid that arrives after it is over is reported, but pauses nothing", async ({ guild, settle }) => {
  await setUp(guild, { timeout: "30m" });
  const raiders = join(guild, 10, { age: day, ago: hour });
  await settle();
  expect(alerts(guild).map(({ text }) => text)).toEqual([expect.stringMatching(/has ended.*Joined\W+10/s)]);
  expect([guild.incidents, raiders.some(({ timedOut }) => timedOut)]).toEqual([null, false]);
});

test("1,000 joins make one alert with the full count", async ({ guild, settle }) => {
  await setUp(guild);
  join(guild, 1_000);
  await settle();
  expect(alerts(guild).map(({ text }) => text)).toEqual([expect.stringMatching(/Joined\W+1,000/)]);
  expect(guild.members.filter(({ name, roles }) => name.startsWith("joiner") && roles.size > 0).length).toBeLessThan(
    10,
  );
});

test("/raid on needs no setup or companion, and says what it can't do", async ({ guild, sandbox }) => {
  expect((await guild.mod.run("raid on")).text).toMatch(/offline.*couldn't pause.*Manage Server/s);
  guild.botRole.grant("ManageGuild");
  expect((await guild.mod.run("raid on", { duration: "1h" })).text).toContain("Invites are paused");
  await sandbox.clock.advance("61m");
  expect(guild.invitesPaused).toBe(false);
  expect((await guild.mod.run("raid status")).text).toContain("Raid mode is off");
});

test("each check of the join gate has its own action, and a DM that says when to come back", async ({
  guild,
  sandbox,
  settle,
}) => {
  const role = await setUp(guild);
  await configure(guild, "raids-gate", {
    "Minimum account age": "3d",
    "If they have no avatar": "Alert staff",
    "Blocked names": "free nitro, nitro",
    "If their name is blocked": "Ban",
  });
  const old = { createdAt: sandbox.clock.now() - 400 * day };
  const young = guild.addMember("young", { createdAt: sandbox.clock.now() - day });
  const [scammer, faceless] = [guild.addMember("_free_nitro_", old), guild.addMember("faceless", old)];
  await settle();
  expect([young.present, young.banned, scammer.banned, faceless.roles.has(role)]).toEqual([false, false, true, true]);
  const comesBackAt = Number(young.dms[0].text.match(/join again starting <t:(\d+)/)[1]) * 1000;
  expect(Math.abs(comesBackAt - sandbox.clock.now() - 2 * day)).toBeLessThan(5 * minute);
  expect(young.dms[0].text).toContain("at least 3 days old");
  expect(guild.modLog.messages.filter(({ text }) => text.includes("didn't pass the join gate"))).toHaveLength(1);
  expect([young, scammer, faceless].map(({ id }) => welcomes(guild).includes(id))).toEqual([false, false, true]);
});

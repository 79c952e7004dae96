import { readCases } from "../../../test/cases.ts";
import { configure, expect, test } from "../../../test/harness.ts";
import { botSaid } from "../../../test/support/messages.ts";
import { countAttempts, setRules } from "../../../test/support/rules.ts";

const on = (text) => ({ type: "message", text });
const send = (text) => ({ type: "send", text });
const remove = { type: "delete_message" };
const listed = async (guild) => (await guild.admin.run("rules list")).text;

test("all 30 invites from one member are deleted, with one DM and one alert", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await setRules(sandbox, guild, {
    trigger: { type: "message", match: "regex", text: "discord\\.gg/\\w+" },
    steps: [remove, { type: "dm", text: "No invites, please." }],
  });
  const messages = Array.from({ length: 30 }, (_, index) => guild.member.say(`discord.gg/spam${index}`));
  await expect.poll(() => messages.filter(({ deleted }) => deleted).length).toBe(30);
  expect(await countAttempts(sandbox, guild)).toBe(30);
  expect(await countAttempts(sandbox, guild, { job: "rules.alert" })).toBe(1);

  expect(guild.member.dms).toHaveLength(1);
  expect(botSaid(guild, guild.modLog).filter((text) => /Rule 1.*too often/s.test(text))).toHaveLength(1);
  expect((await guild.admin.run("status")).text).toMatch(/Rule 1/);
});

test.for([
  [{ type: "timeout", duration: "10m" }, "timeout"],
  [{ type: "kick" }, "kick"],
])(
  "four quick messages under %j make one case and one DM",
  async ([step, action], { guild, sandbox, companion: _ }) => {
    await setRules(sandbox, guild, { trigger: on("spam"), steps: [remove, step] });
    const messages = [1, 2, 3, 4].map((count) => guild.member.say(`spam ${count}`));
    expect(await countAttempts(sandbox, guild)).toBe(4);

    expect(messages.map(({ deleted }) => deleted)).toEqual([true, true, true, true]);
    expect(await readCases(sandbox, guild)).toMatchObject([{ action }]);
    expect(guild.member.dms).toHaveLength(1);
    expect(await listed(guild)).toContain("Last ran");
  },
);

test("a slow log channel holds back no timeout, and gets every case later", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await setRules(sandbox, guild, { trigger: on("spam"), steps: [{ type: "timeout", duration: "10m" }] });
  const hold = guild.faults.inject(`POST /channels/${guild.modLog.id}/messages`, { hold: true });
  const raiders = [1, 2, 3, 4].map((count) => guild.addMember(`raider${count}`));
  for (const raider of raiders) raider.say("spam");
  await expect.poll(() => raiders.every(({ timedOut }) => timedOut), { timeout: 8000 }).toBe(true);
  hold.lift();
  await expect.poll(() => botSaid(guild, guild.modLog).filter((text) => text.includes("Timeout"))).toHaveLength(4);
});

test("a rule's short timeout leaves a moderator's long one alone", async ({ guild, sandbox, companion: _ }) => {
  await setRules(sandbox, guild, { trigger: on("spam"), steps: [remove, { type: "timeout", duration: "1m" }] });
  const hold = guild.faults.inject("DELETE /channels/*/messages/*", { hold: true });
  guild.member.say("spam");
  await hold.reached;
  await guild.mod.run("timeout", { user: guild.member, duration: "7d" });
  hold.lift();
  await sandbox.idle();
  expect(guild.member.timeoutUntil - Date.now()).toBeGreaterThan(6 * 24 * 60 * 60_000);
  expect(await readCases(sandbox, guild)).toHaveLength(1);
});

test("while Postgres is down, the message is deleted and the member is timed out", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await setRules(sandbox, guild, { trigger: on("spam"), steps: [{ type: "timeout", duration: "10m" }, remove] });
  sandbox.bridge.down();
  const message = guild.member.say("spam");
  await expect.poll(() => message.deleted).toBe(true);
  expect(await countAttempts(sandbox, guild, { outcome: "failed" })).toBe(0);
  expect(guild.member.timedOut).toBe(true);
});

test("a reply gives up after half a minute of outage, and a timeout outlasts it", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await setRules(
    sandbox,
    guild,
    { trigger: on("spam"), steps: [send("Stop that")] },
    { trigger: on("spam"), steps: [{ type: "timeout", duration: "1h" }] },
  );
  // One long rate limit, since the client would wait out the last 10 s of each short one in real time.
  const outage = guild.faults.inject(`GET /guilds/${guild.id}/channels`, { status: 429, retryAfter: 100 });
  guild.member.say("spam");
  await sandbox.clock.advance("2m");
  outage.lift();
  await sandbox.clock.advance("5m");
  expect([botSaid(guild), guild.member.timeoutUntil > sandbox.clock.now()]).toEqual([[], true]);
});

test("staff hear when a rule that deletes has lost its author", async ({ guild, sandbox, companion: _ }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await setRules(sandbox, guild, { trigger: on("spam"), steps: [remove] });
  await guild.admin.run("rules toggle", { rule: "Rule 1", on: true });
  guild.admin.leave();
  guild.member.say("spam");
  await expect.poll(() => botSaid(guild, guild.modLog).join()).toMatch(/Rule 1.*author has left/);
});

test("a rule deletes even when ten others match the same message", async ({ guild, sandbox, companion: _ }) => {
  const idle = { trigger: on("spam"), steps: [{ type: "set_variable", name: "a", value: "b" }] };
  await setRules(sandbox, guild, ...Array(10).fill(idle), { name: "Zap", trigger: on("spam"), steps: [remove] });
  const message = guild.member.say("spam");
  await expect.poll(() => message.deleted).toBe(true);
});

test("a rule deletes even when too many of its runs are waiting", async ({ guild, sandbox, companion: _ }) => {
  const rule = (word) => ({ trigger: on(word), steps: [remove, { type: "delay", duration: "1d" }, send("Later")] });
  await setRules(sandbox, guild, rule("a"), rule("b"), rule("c"));
  const messages = [..."abc".repeat(9)].map((word) => guild.member.say(word));
  await expect.poll(() => messages.filter(({ deleted }) => deleted).length).toBe(27);
});

test("a deleted channel or role neither stops protection nor blocks saving", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const [reports, muted, exempt] = [guild.addChannel("reports"), guild.addRole("Muted"), guild.addRole("Exempt")];
  const rule = (words) => ({
    trigger: on(words),
    filters: [{ type: "not", filters: [{ type: "role", roles: [exempt.id] }] }],
    steps: [
      { type: "to_channel", channel: reports.id },
      send("For staff only"),
      { type: "add_role", role: muted.id },
      remove,
      { type: "timeout", duration: "1m" },
    ],
  });
  await setRules(sandbox, guild, rule("spam"));
  for (const gone of [reports, muted, exempt]) gone.delete();
  const message = guild.member.say("spam");
  await expect.poll(() => [message.deleted, guild.member.timedOut]).toEqual([true, true]);
  await expect.poll(() => listed(guild)).toContain("Stopped");
  expect(botSaid(guild)).toEqual([]);

  const { warnings } = await setRules(sandbox, guild, rule("spam, eggs"));
  expect(warnings.join().match(/was deleted/g)).toHaveLength(3);
  expect((await guild.admin.run("rules toggle", { rule: "Rule 1", on: true })).text).toContain("is now on");
  const tried = await guild.admin.run("rules test", { rule: "Rule 1", text: "eggs", user: guild.member });
  expect(tried.text).toMatch(/❌ \*\*Send to a channel.*▫️ \*\*Send message.*✅ \*\*Delete message/s);
});

test("a swap of roles is not left half done, and a deleted role to ping costs only the ping", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const [visitor, regular, helpers] = ["Visitor", "Regular", "Helpers"].map((name) => guild.addRole(name));
  helpers.edit({ mentionable: true });
  guild.member.addRole(visitor);
  const steps = [
    { type: "mention_role", role: helpers.id },
    send("Welcome"),
    { type: "add_role", role: regular.id },
    { type: "remove_role", role: visitor.id },
  ];
  await setRules(sandbox, guild, { trigger: on("agree"), steps });
  regular.delete();
  helpers.delete();
  guild.member.say("agree");
  await sandbox.idle();
  expect(botSaid(guild)).toEqual(["Welcome"]);
  expect([...guild.member.roles]).toEqual([visitor]);
});

test("a message in a new thread is deleted even if Discord fails to say where the thread is", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const filters = [{ type: "channel", channels: [guild.general.id] }];
  await setRules(sandbox, guild, { trigger: on("spam"), filters, steps: [remove] });
  const channel = guild.addThread(guild.general, "aside", { by: guild.member });
  guild.faults.inject(`GET /channels/${channel.id}`, { status: 502, times: 4 });
  const message = guild.member.say("spam", { channel });
  await expect.poll(() => message.deleted).toBe(true);
});

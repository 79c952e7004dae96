import { configure, cutConnection, expect, refusal, test } from "../../../test/harness.ts";
import { botSaid } from "../../../test/support/messages.ts";
import { countAttempts, operatorRules, setRules } from "../../../test/support/rules.ts";

const on = (text) => ({ type: "message", text });
const send = (text) => ({ type: "send", text });
const listed = async (guild) => (await guild.admin.run("rules list")).text;

test("answers a whole word, and no bot, with no query", async ({ guild, sandbox, companion: _ }) => {
  await setRules(sandbox, guild, {
    trigger: on("cat, dog"),
    steps: [{ type: "reply", text: "cat {user.mention} {message}" }],
  });
  const queries = sandbox.bridge.queries.length;
  guild.member.say("education");
  guild.addMember("other bot", { bot: true }).say("cat");
  guild.member.say(`Cat! {guild} **<@${guild.mod.id}>`);
  await sandbox.idle();

  expect(botSaid(guild)).toEqual([`cat <@${guild.member.id}> Cat! {guild} \\*\\*<@${guild.mod.id}>`]);
  expect(guild.general.messages.at(-1).pinged).toEqual([guild.member.id]);
  expect(await countAttempts(sandbox, guild)).toBe(1);
  expect(sandbox.bridge.queries.length).toBe(queries);
});

test("filters combine, and the steps do their work in order", async ({ guild, sandbox, companion: _ }) => {
  const [vip, old] = [guild.addRole("VIP"), guild.addRole("Old")];
  old.edit({ mentionable: true });
  guild.member.addRole(old);
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  sandbox.upstreams.ai.state.replies.push({ text: "Beep." });
  await setRules(sandbox, guild, {
    trigger: { type: "message", match: "regex", text: "^go+\\b" },
    filters: [
      { type: "channel", channels: [guild.general.id] },
      { type: "not", filters: [{ type: "role", roles: [guild.modRole.id] }] },
      {
        type: "any",
        filters: [
          { type: "user", users: [guild.member.id, guild.mod.id] },
          { type: "voice_time", least: "1h" },
        ],
      },
    ],
    steps: [
      { type: "react", emoji: "👍" },
      { type: "add_role", role: vip.id },
      { type: "remove_role", role: old.id },
      { type: "create_channel", name: "help-{user.name}" },
      { type: "random", options: ["{user.name}"] },
      { type: "set_variable", name: "line", value: "{choice} of {memberCount}" },
      { type: "ai", prompt: "Greet {user}" },
      { type: "dm", text: "Psst" },
      { type: "log", text: "{user.name} went" },
      { type: "mention_role", role: old.id },
      send("{line} {ai.response} {created.channel}"),
    ],
  });
  guild.mod.say("go");
  guild.admin.say("go");
  const message = guild.member.say("GOOO");
  await sandbox.idle();
  expect(botSaid(guild)).toHaveLength(1);

  const made = guild.channels.find(({ name }) => name === "help-member");
  expect(botSaid(guild)).toEqual([`<@&${old.id}> member of 5 Beep. <#${made.id}>`]);
  expect([...guild.member.roles]).toEqual([vip]);
  expect(message.toJSON().reactions).toMatchObject([{ emoji: { name: "👍" } }]);
  expect(guild.member.dms.at(-1).text).toContain("Psst");
  expect(botSaid(guild, guild.modLog).at(-1)).toContain("member went");
});

test("deletes, times out and kicks as numbered cases", async ({ guild, sandbox, companion: _ }) => {
  const steps = [{ type: "delete_message" }, { type: "timeout", duration: "10 min", reason: "Said {message}" }];
  await setRules(
    sandbox,
    guild,
    { trigger: on("spam"), steps },
    { trigger: { type: "reaction", emoji: "👢" }, steps: [{ type: "kick" }] },
  );
  const note = guild.admin.say("hello");
  guild.admin.react(note, "👍");
  guild.mod.react(note, "👢");
  const message = guild.member.say("spam");
  await sandbox.idle();
  expect([message.deleted, guild.member.timedOut, guild.mod.present]).toEqual([true, true, false]);
  expect(await countAttempts(sandbox, guild)).toBe(2);
  expect((await guild.admin.run("cases", { user: guild.member })).text).toContain("Said spam");
});

test("a join counts once screening is passed, and closed DMs stop nothing", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const steps = [{ type: "dm", text: "Hi" }, { type: "to_channel", channel: guild.general.id }, send("Welcome {user}")];
  await setRules(sandbox, guild, { trigger: { type: "member_join" }, steps });
  const newcomer = guild.addMember("newcomer", { pending: true });
  newcomer.closeDms();
  await sandbox.idle();
  expect(await listed(guild)).not.toContain("Last ran");
  newcomer.passScreening();
  newcomer.edit({ nick: "again" });
  await sandbox.idle();
  expect(botSaid(guild)).toEqual(["Welcome newcomer"]);
});

test("two rules can't pass a member to and fro, and a mute is no join", async ({ guild, sandbox, companion: _ }) => {
  const [a, b] = ["a", "b"].map((name) => guild.addChannel(name, { type: 2 }));
  const bounce = (from, to) => ({
    trigger: { type: "voice_move" },
    filters: [{ type: "channel", channels: [from.id] }],
    steps: [{ type: "move_member", channel: to.id }],
  });
  const tell = (type, text) => ({
    trigger: { type },
    steps: [{ type: "to_channel", channel: guild.general.id }, send(text)],
  });
  await setRules(
    sandbox,
    guild,
    bounce(a, b),
    bounce(b, a),
    tell("voice_join", "in"),
    tell("voice_leave", "left {channel.name} after {duration}"),
  );
  guild.member.joinVoice();
  await sandbox.idle();
  guild.member.joinVoice(guild.voice, { self_mute: true });
  guild.member.joinVoice(a);
  await sandbox.idle();
  guild.member.leaveVoice();
  await sandbox.idle();

  expect(botSaid(guild)).toEqual(["in", expect.stringMatching(/^left b after \d+ seconds?$/)]);
  expect(await countAttempts(sandbox, guild)).toBe(3);
});

test("leaving a deleted voice channel is still logged, and a deleted log channel is named as the cause", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const log = guild.addChannel("voice-log");
  const room = guild.addChannel("room", { type: guild.voice.type });
  const steps = [{ type: "to_channel", channel: log.id }, send("left")];
  await setRules(sandbox, guild, { trigger: { type: "voice_leave" }, steps });
  guild.member.joinVoice(room);
  await sandbox.idle();
  guild.member.leaveVoice();
  room.delete();
  await sandbox.idle();
  expect(log.messages.map(({ text }) => text)).toEqual(["left"]);

  log.delete();
  guild.member.joinVoice();
  guild.member.leaveVoice();
  await sandbox.idle();
  expect(await listed(guild)).toContain("no longer exists");
});

test("a member's flood is cut off", async ({ guild, sandbox, companion: _ }) => {
  await setRules(sandbox, guild, { trigger: on("x"), steps: [{ type: "set_variable", name: "a", value: "b" }] });
  for (let sent = 0; sent < 30; sent++) guild.member.say("x");
  expect(await countAttempts(sandbox, guild)).toBe(10);
  await expect.poll(() => listed(guild)).toContain("doing that too often");
});

test("turning a rule off ends its waiting runs", async ({ guild, sandbox, companion: _ }) => {
  await setRules(sandbox, guild, { trigger: on("go"), steps: [{ type: "delay", duration: "1d" }, send("Late")] });
  guild.member.say("go");
  await sandbox.idle();
  expect(await listed(guild)).toContain("Last ran");
  await guild.admin.run("rules toggle", { rule: "Rule 1" });
  expect(await listed(guild)).toContain("The rule was turned off");
});

test("events keep flowing, with the last known rules, while the rules cannot be read", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await setRules(sandbox, guild, { trigger: on("go"), steps: [send("gone")] });
  // A save that fails invalidates the object's copy, as a reload does.
  sandbox.bridge.down();
  expect((await operatorRules(sandbox, guild, [])).ok).toBe(false);
  guild.member.say("go");
  await expect.poll(() => botSaid(guild)).toEqual(["gone"]);
  sandbox.bridge.heal();
});

test("a rule does no more than its author may now", async ({ guild, sandbox, companion: _ }) => {
  const managers = guild.addRole("Managers", { permissions: ["ManageGuild", "ManageRoles"] });
  const prize = guild.addRole("Prize");
  prize.moveBelow(managers);
  const manager = guild.addMember("manager", { roles: [managers] });
  await setRules(sandbox, guild, { trigger: on("gimme"), steps: [{ type: "add_role", role: prize.id }] });
  await manager.run("rules toggle", { rule: "Rule 1", on: true });
  const afterSaying = async (channel) => {
    guild.member.say("gimme", { channel });
    await sandbox.idle();
    return listed(guild);
  };

  const hidden = guild.addChannel("hidden");
  hidden.overwrite(manager, { deny: ["ViewChannel"] });
  expect(await afterSaying(hidden)).toContain("author can't see");
  managers.revoke("ManageRoles");
  expect(await afterSaying(guild.general)).toContain("author needs Manage Roles");
  expect((await manager.run("rules toggle", { rule: "Rule 1", on: true })).text).toContain("needs Manage Roles");
  manager.leave();
  expect(await afterSaying(guild.general)).toContain("author has left");
  expect([...guild.member.roles]).toEqual([]);

  await guild.admin.run("rules toggle", { rule: "Rule 1", on: true });
  await afterSaying(guild.general);
  await sandbox.idle();
  expect([...guild.member.roles]).toEqual([prize]);
});

test("turning a rule off ends a run that is in a slow step", async ({ guild, sandbox, companion: _ }) => {
  await setRules(sandbox, guild, { trigger: on("go"), steps: [send("First"), { type: "kick" }] });
  const hold = guild.faults.inject("POST /channels/*/messages", { hold: true });
  guild.member.say("go");
  await hold.reached;
  expect((await guild.admin.run("rules toggle", { rule: "Rule 1" })).text).toContain("is now off");
  hold.lift();
  await sandbox.idle();
  expect(guild.member.present).toBe(true);
  expect(await listed(guild)).toContain("The rule was turned off");
});

test("someone who left voice while rules were off joins afresh", async ({ guild, sandbox, companion: _ }) => {
  const steps = [{ type: "to_channel", channel: guild.general.id }];
  const tell = (type) => ({ trigger: { type }, steps: [...steps, send(type)] });
  await setRules(sandbox, guild, tell("voice_join"), tell("voice_move"));
  guild.member.joinVoice();
  await sandbox.idle();
  const panel = await (await (await guild.admin.run("config")).select("rules")).click("Turn off");
  guild.member.leaveVoice();
  await sandbox.idle();
  await panel.click("Turn on");
  guild.member.joinVoice(guild.addChannel("other", { type: 2 }));
  await sandbox.idle();
  expect(botSaid(guild)).toEqual(["voice_join", "voice_join"]);
});

test("a deleted rule's command goes, even if the answer of Postgres is lost", async ({
  guild,
  sandbox,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  const faq = { trigger: { type: "command", name: "faq", description: "Answers" }, steps: [send("Read it")] };
  const isOffered = () => JSON.stringify(guild.member.commands()).includes('"faq"');
  await setRules(sandbox, guild, faq);
  await sandbox.idle();
  expect(isOffered()).toBe(true);
  sandbox.bridge.dropNextReply(/delete from "rules"/);
  expect((await operatorRules(sandbox, guild, [])).status).toBe(503);
  await setRules(sandbox, guild);
  await expect.poll(isOffered).toBe(false);
});

test("a rule's command says so at once while Discord blocks the bot", async ({ guild, sandbox }) => {
  const faq = { trigger: { type: "command", name: "faq", description: "Answers" }, steps: [send("Read it")] };
  await setRules(sandbox, guild, faq);
  await sandbox.idle();
  sandbox.discord.banIp();
  expect((await guild.member.run("faq", {}, refusal)).text).toContain("temporarily blocked");
});

test("a role that is deleted just before it is added does not cost the old one", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const [visitor, regular] = ["Visitor", "Regular"].map((name) => guild.addRole(name));
  guild.member.addRole(visitor);
  const steps = [
    { type: "add_role", role: regular.id },
    { type: "remove_role", role: visitor.id },
  ];
  await setRules(sandbox, guild, { trigger: on("agree"), steps });
  const hold = guild.faults.inject("PUT /guilds/*/members/*/roles/*", { hold: true });
  guild.member.say("agree");
  await hold.reached;
  regular.delete();
  hold.lift();
  await sandbox.idle();
  expect([...guild.member.roles]).toEqual([visitor]);
});

test("chat makes no query in a server that has no rules", async ({ guild, sandbox, companion: _ }) => {
  await guild.member.run("help");
  await sandbox.idle();
  const queries = sandbox.bridge.queries.length;
  guild.member.say("hello");
  await sandbox.idle();
  expect(sandbox.bridge.queries.slice(queries)).toEqual([]);
});

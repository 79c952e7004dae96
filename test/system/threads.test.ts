import { ChannelType } from "discord-api-types/v10";
import { configure, describe, expect, refusal, test } from "../harness.ts";
import { connect } from "../support/mcp.ts";
import { expectGone, playerShowing, playersIn, startMusic } from "../support/music.ts";
import { setRules } from "../support/rules.ts";

const botSaid = (channel) =>
  channel.messages.filter(({ author }) => author.id === channel.guild.bot.id).map(({ text }) => text);
const lookups = (guild, { id }) => guild.log.filter(({ path }) => path === `/channels/${id}`).length;
/** Asked by a new member each time, since a poll would run into the cooldown. */
const textOf = async (guild, name, options) => (await guild.addMember("reader").run(name, options)).text;
const xpOf = async (user) => Number(/(\d+) XP/.exec(await textOf(user.guild, "rank", { user }))?.[1] ?? 0);
const fourXp = "a".repeat(100);

/** A thread in a channel where the bot lacks this permission. */
function threadWithout(guild, permission) {
  const parent = guild.addChannel(`no-${permission}`);
  parent.overwrite(guild.botRole, { deny: [permission] });
  return guild.addThread(parent, "thread");
}

async function postMenu(guild, channel) {
  const form = await guild.admin.run("rolemenu", {}, { channel });
  return form.submit({ Title: "Colours", Roles: [guild.addRole("Red")] });
}

describe("posting takes Send Messages in Threads, and not Send Messages", () => {
  test("/rolemenu and /email", async ({ guild }) => {
    await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": guild.addRole("Verified") });
    const [open, shut] = [threadWithout(guild, "SendMessages"), threadWithout(guild, "SendMessagesInThreads")];
    await postMenu(guild, open);
    await guild.admin.run("email", {}, { channel: open });
    expect(botSaid(open)).toEqual([expect.stringContaining("Colours"), expect.stringContaining("Verify your email")]);
    for (const name of ["rolemenu", "email"]) {
      const { text } = await guild.admin.run(name, {}, { channel: shut, ...refusal });
      expect(text).toMatch(new RegExp(`I'm missing Send Messages In Threads.* in ${shut.parent.mention}`));
    }
    open.set({ locked: true });
    expect((await guild.admin.run("email", {}, { channel: open })).text).toContain("I'm missing Manage Threads");
  });

  test("/nowplaying moves the player only to where it can be posted", async ({ guild, companion: _ }) => {
    const [open, shut] = [threadWithout(guild, "SendMessages"), threadWithout(guild, "SendMessagesInThreads")];
    await startMusic(guild, ["A", "B"]);
    await guild.member.run("nowplaying", {}, { channel: open });
    await playerShowing(open, "A");
    await guild.member.run("nowplaying", {}, { channel: shut });
    await guild.member.run("skip");
    await playerShowing(open, "B");
    expect([...playersIn(guild.general), ...playersIn(shut)]).toEqual([]);
  });

  test("a prefix command", async ({ guild, companion: _ }) => {
    await configure(guild, "typed", { Prefix: "!" });
    const channel = threadWithout(guild, "SendMessages");
    guild.member.say("!queue", { channel });
    await expect.poll(() => botSaid(channel)).toEqual([expect.stringContaining("The queue is empty")]);

    guild.commandPermissions.set(guild.bot.id, [{ id: channel.parent.id, type: 3, permission: false }]);
    guild.member.say("!queue", { channel });
    await expect.poll(() => botSaid(channel)[1]).toContain("restricted that command");
  });
});

test("a private thread needs the bot to be mentioned first, and it says so", async ({ guild }) => {
  const channel = guild.addThread(guild.general, "staff", { by: guild.admin, private: true });
  expect((await postMenu(guild, channel)).text).toContain("If it's a private thread, mention me in it first");
  guild.admin.say(guild.bot.mention, { channel });
  expect((await postMenu(guild, channel)).text).toContain("Posted");
});

test("a role menu in an archived thread can be changed and removed, unless it is locked", async ({ guild }) => {
  const thread = guild.addThread(guild.general, "roles");
  await postMenu(guild, thread);
  const manage = (label) => guild.admin.run("rolemenu", { menu: "Colours" }).then((panel) => panel.click(label));
  const edit = async (Text) => (await (await manage("Edit")).submit({ Text })).text;
  thread.set({ archived: true });
  expect(await edit("Second")).toContain("Saved");
  thread.set({ archived: true, locked: true });
  expect(await edit("Third")).toContain("closed or locked");
  expect(botSaid(thread)).toEqual([expect.stringContaining("Second")]);
  thread.set({ locked: false });
  await manage("Remove");
  expect(botSaid(thread)).toEqual([]);
});

test("/nuke passes over the notices that Discord will not delete", async ({ guild }) => {
  const channel = guild.addThread(guild.general, "thread", { from: guild.member.say("start") });
  const spam = guild.member.say("spam", { channel });
  expect((await guild.mod.run("nuke", { count: 5 }, { channel })).text).toContain("Deleted 1 of 5");
  expect(spam.deleted).toBe(true);
  expect((await guild.mod.run("nuke", { count: 1 }, { channel })).text).toContain("Deleted 0 of 1");
});

test("the music goes on and ends when its player's thread is closed", async ({ guild, sandbox, companion }) => {
  const channel = guild.addThread(guild.general, "thread");
  await startMusic(guild, ["A"]);
  await guild.member.run("nowplaying", {}, { channel });
  await playerShowing(channel, "A");
  channel.set({ archived: true, locked: true });
  await guild.member.run("stop");
  await sandbox.idle();
  await expectGone(guild, companion);
  await guild.member.run("play", { query: "B" });
  await playerShowing(guild.general, "B");
});

test("a game in a thread is that thread's alone", async ({ guild, companion: _ }) => {
  const channel = threadWithout(guild, "SendMessages");
  await guild.member.run("wordle play", {}, { channel });
  expect((await guild.member.run("wordle guess", { word: "crane" }, { channel: channel.parent })).text).toContain(
    "no game in progress",
  );
  const guess = guild.member.say("crane", { channel });
  await expect.poll(() => guess.deleted).toBe(true);
});

test("a rule acts in a private thread only if its author is in it", async ({ guild, sandbox, companion: _ }) => {
  const author = guild.addMember("manager", { roles: [guild.addRole("Managers", { permissions: ["ManageGuild"] })] });
  const channel = guild.addThread(guild.general, "secret", { by: guild.member, private: true });
  channel.add(guild.bot);
  const form = await author.run("rules add");
  await form.submit({ Name: "Greet", When: "message", "Words, command or emoji": "hi", Response: "Hello" });
  guild.member.say("hi", { channel });
  await sandbox.idle();
  expect(botSaid(channel)).toEqual([]);
  channel.add(author);
  guild.member.say("hi", { channel });
  await expect.poll(() => botSaid(channel)).toEqual(["Hello"]);
});

test("MCP writes in a thread, and takes its channel for no category", async ({ guild, sandbox }) => {
  const thread = guild.addThread(guild.general, "thread");
  const mcp = await connect(sandbox, { guild_id: guild.id, channel_id: thread.id });
  await mcp.call("send_message", { content: "Hello" });
  expect(botSaid(thread)).toEqual(["Hello"]);
  guild.botRole.grant("ManageThreads");
  const { data } = await mcp.call("edit_channel", { name: "renamed" });
  expect(data.channel).toMatchObject({ name: "renamed", category_id: null });
  await mcp.client.close();
});

describe("a list of channels covers their threads", () => {
  test("levels ignore a forum's posts, and ask Discord once for each thread", async ({ guild, companion }) => {
    const forum = guild.addChannel("spam", { type: ChannelType.GuildForum });
    const [post, thread] = [guild.addThread(forum, "post"), guild.addThread(guild.general, "thread")];
    await configure(guild, "levels", { "Ignored channels": [forum] });
    await configure(guild, "levels.curve", { "Cooldown in seconds": "0" });
    for (const channel of [post, thread, post, thread, guild.general]) guild.member.say(fourXp, { channel });
    guild.mod.say(fourXp);
    await companion.settled();
    await expect.poll(() => xpOf(guild.mod)).toBe(4);
    expect(await xpOf(guild.member)).toBe(12);
    expect([post, thread, guild.general].map((channel) => lookups(guild, channel))).toEqual([1, 1, 0]);
  });

  test("the weekly summary ignores an ignored channel's threads", async ({ guild, companion }) => {
    await configure(guild, "weekly", { "Ignored channels": [guild.modLog] });
    guild.admin.say("ignored", { channel: guild.addThread(guild.modLog, "thread") });
    guild.member.say("counted", { channel: guild.addThread(guild.general, "thread") });
    await companion.settled();
    const summary = () => textOf(guild, "weekly");
    await expect.poll(summary).toContain(`${guild.member.mention} (${guild.member.user.name}) · 1 message`);
    expect(await summary()).not.toContain(guild.admin.id);
  });

  test("also with a companion that names no channel's type, and while Discord fails", async ({ guild, companion }) => {
    const omitType = ({ d }) => Reflect.deleteProperty(d, "channel_type");
    guild.world.events.prependListener("dispatch", omitType);
    using _ = { [Symbol.dispose]: () => guild.world.events.off("dispatch", omitType) };
    await configure(guild, "levels", { "Ignored channels": [guild.modLog] });
    guild.faults.inject(`GET /channels/${guild.general.id}`, { status: 403, html: true });
    guild.member.say(fourXp, { channel: guild.addThread(guild.modLog, "thread") });
    for (const person of [guild.admin, guild.mod]) person.say(fourXp);
    await companion.settled();
    await expect.poll(() => xpOf(guild.mod)).toBe(4);
    expect([await xpOf(guild.admin), await xpOf(guild.member), lookups(guild, guild.general)]).toEqual([4, 0, 1]);
  });

  test("a rule's filter, for a message, a reaction, a command and a dry run", async ({ guild, sandbox, companion }) => {
    const [inside, outside] = [threadWithout(guild, "SendMessages"), guild.addThread(guild.general, "elsewhere")];
    const filters = [{ type: "channel", channels: [inside.parent.id] }];
    const rule = (trigger) => ({ trigger, filters, steps: [{ type: "send", text: trigger.type }] });
    const command = { type: "command", name: "faq", description: "Answers" };
    await setRules(sandbox, guild, ...[{ type: "message", text: "hi" }, { type: "reaction" }, command].map(rule));
    for (const channel of [outside, inside]) guild.member.react(guild.member.say("hi", { channel }), "👍");
    await companion.settled();
    await expect.poll(() => botSaid(inside).toSorted()).toEqual(["message", "reaction"]);
    expect(botSaid(outside)).toEqual([]);

    await expect.poll(() => guild.member.commands().some(({ name }) => name === "faq")).toBe(true);
    expect((await guild.member.run("faq", {}, { channel: inside })).text).toBe("command");
    expect((await guild.member.run("faq", {}, { channel: outside, ...refusal })).text).toContain("or where");
    const trial = await guild.admin.run("rules test", { rule: "Rule 1", text: "hi", channel: inside });
    expect(trial.text).toContain(`${inside.parent.mention} is one of the selected channels`);
  });

  test("a rule does not guess at a thread whose channel Discord will not name", async ({
    guild,
    sandbox,
    companion,
  }) => {
    const channel = guild.addThread(guild.modLog, "exempt");
    const filters = [{ type: "not", filters: [{ type: "channel", channels: [guild.modLog.id] }] }];
    await setRules(sandbox, guild, {
      trigger: { type: "message", text: "ad" },
      filters,
      steps: [{ type: "delete_message" }],
    });
    guild.faults.inject(`GET /channels/${channel.id}`, { status: 403, html: true, times: 1 });
    const [exempt, spam] = [guild.member.say("ad", { channel }), guild.member.say("ad")];
    await companion.settled();
    await expect.poll(() => spam.deleted).toBe(true);
    // The lookup is retried, and then shows that the thread is exempt.
    await expect.poll(() => lookups(guild, channel)).toBe(2);
    const later = guild.mod.say("ad");
    await expect.poll(() => later.deleted).toBe(true);
    expect(exempt.deleted).toBe(false);
  });
});

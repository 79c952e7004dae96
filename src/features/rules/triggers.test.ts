import { ChannelType } from "discord-api-types/v10";
import { configure, expect, test } from "../../../test/harness.ts";
import { getPagePath, logIn } from "../../../test/support/dashboard.ts";
import { botSaid } from "../../../test/support/messages.ts";
import { countAttempts, setRules } from "../../../test/support/rules.ts";

const on = (text) => ({ type: "message", text });
const send = (text) => ({ type: "send", text });
const remove = { type: "delete_message" };
const deleting = (text) => ({ trigger: on(text), steps: [remove] });
const addForum = (guild) => guild.addChannel("forum", { type: ChannelType.GuildForum });
const exists = (guild, post) => guild.threads.includes(post);

test("an edit fires a rule that deletes, and no rule answers or logs twice", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await setRules(
    sandbox,
    guild,
    { trigger: { type: "message", match: "regex", text: "discord\\.gg/" }, steps: [remove] },
    { trigger: on("hello"), steps: [{ type: "reply", text: "Hi" }] },
    { trigger: on("hello"), steps: [{ type: "log", text: "Greeted" }] },
  );
  const message = guild.member.say("hello");
  expect(await countAttempts(sandbox, guild)).toBe(2);
  message.addPreview({ type: "link", title: "discord.gg/preview" });
  guild.member.editMessage(message, "hello there");
  await sandbox.idle();
  expect(message.deleted).toBe(false);

  guild.member.editMessage(message, "hello discord.gg/spam");
  await sandbox.idle();
  expect(message.deleted).toBe(true);
  expect(botSaid(guild)).toEqual(["Hi"]);
  expect(botSaid(guild, guild.modLog).filter((text) => text.includes("Greeted"))).toHaveLength(1);
  expect(await countAttempts(sandbox, guild)).toBe(3);
});

test("an edit is punished once, however often the message changes", async ({ guild, sandbox, companion: _ }) => {
  await setRules(sandbox, guild, { trigger: on("turnip"), steps: [{ type: "timeout", duration: "10m" }] });
  const message = guild.member.say("a carrot");
  guild.member.editMessage(message, "a turnip");
  await sandbox.idle();
  expect(guild.member.timedOut).toBe(true);

  guild.member.edit({ timeoutUntil: null });
  guild.member.editMessage(message, "a turnip!");
  message.addPreview({ type: "link", title: "Vegetables" });
  await sandbox.idle();
  guild.mod.say("turnip");
  await sandbox.idle();
  expect(guild.member.timedOut).toBe(false);
  expect(await countAttempts(sandbox, guild)).toBe(2);
});

test("forwards, polls, stickers and markup count, and links do not", async ({ guild, sandbox, companion: _ }) => {
  const original = guild.admin.say("a turnip");
  await sandbox.idle();
  await setRules(sandbox, guild, deleting("turnip, purple turnips"));
  const { member } = guild;
  const link = member.say("https://gifs.example/view/happy-turnip-dance");
  const messages = [
    member.forward(original),
    member.startPoll("Lunch?", ["Soup", "Turnip"]),
    member.say("", { sticker: "Angry turnip" }),
    ...["**t**urnip", "purple **turnips**", "tur||nip||", "túrnip"].map((text) => member.say(text)),
  ];
  await expect.poll(() => messages.map(({ deleted }) => deleted)).toEqual(messages.map(() => true));
  expect(link.deleted).toBe(false);
});

test("a forum post is deleted whole, unless others have replied", async ({ guild, sandbox, companion: _ }) => {
  guild.botRole.grant("ManageThreads");
  const forum = addForum(guild);
  const discussed = guild.member.startPost(forum, "Turnip recipes", "Share yours");
  const [opening] = discussed.messages;
  const answer = guild.mod.say("Roast them", { channel: discussed });
  await sandbox.idle();
  await setRules(sandbox, guild, deleting("turnip"));

  const fresh = guild.member.startPost(forum, "Buy my turnip", "Cheap");
  await expect.poll(() => exists(guild, fresh)).toBe(false);
  guild.member.editMessage(opening, "Share a turnip");
  await sandbox.idle();
  expect([opening.deleted, answer.deleted, discussed.name]).toEqual([true, false, "Title removed"]);
});

test("staff hear when a post's title has to stay up", async ({ guild, sandbox, companion: _ }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  const forum = addForum(guild);
  const anchored = { trigger: { type: "message", match: "regex", text: "^buy" }, steps: [remove] };
  expect((await setRules(sandbox, guild, anchored)).warnings.join()).toContain("Manage Threads");
  const [opening] = guild.member.startPost(forum, "Bargain", "Buy now").messages;
  await expect.poll(() => botSaid(guild, guild.modLog).join()).toContain("Manage Threads");
  expect(opening.deleted).toBe(true);
});

test("a pasted list of 1,000 words is saved in the builder and matches", async ({ guild, sandbox, companion: _ }) => {
  const words = [...Array.from({ length: 999 }, (_, index) => `vegetable${index}`), "darn*"];
  const visitor = await logIn(sandbox, guild.admin);
  const saved = await visitor.post(getPagePath(guild, "/rules/new"), {
    op: "save",
    name: "Words",
    enabled: "on",
    "trigger.type": "message",
    "trigger.text": words.join("\r\n"),
    "steps.0.type": "delete_message",
  });
  expect(saved.text).toContain("Saved");
  expect(saved.html).toMatch(/<textarea[^>]*name="trigger.text"/);
  const messages = ["vegetable998", "Darned thing"].map((text) => guild.member.say(text));
  await expect.poll(() => messages.map(({ deleted }) => deleted)).toEqual([true, true]);
});

test("a list that was saved as one phrase works, or is flagged", async ({ guild, sandbox, companion: _ }) => {
  const { warnings } = await setRules(
    sandbox,
    guild,
    { trigger: { type: "message", match: "phrase", text: "turnip\r\npurple swedes" }, steps: [remove] },
    deleting("carrot leek onion parsnip potato radish shallot squash yam"),
  );
  expect(warnings).toEqual([expect.stringMatching(/Rule 2.*a single phrase/s)]);
  const message = guild.member.say("I like purple swedes");
  await expect.poll(() => message.deleted).toBe(true);
});

test("a role follows a reaction as it is added and removed", async ({ guild, sandbox, companion: _ }) => {
  const role = guild.addRole("Reader");
  const rule = (type, step) => ({
    trigger: { type, emoji: "✅" },
    filters: [{ type: "channel", channels: [guild.general.id] }],
    steps: [{ type: step, role: role.id }],
  });
  await setRules(sandbox, guild, rule("reaction", "add_role"), rule("reaction_remove", "remove_role"));
  const message = guild.admin.say("React to join");
  guild.member.react(message, "✅");
  await sandbox.idle();
  expect([...guild.member.roles]).toEqual([role]);
  guild.member.unreact(message, "✅");
  await sandbox.idle();
  expect([...guild.member.roles]).toEqual([]);

  // A removal takes longer to start than the reaction that follows it.
  guild.member.react(message, "✅");
  guild.member.unreact(message, "✅");
  guild.member.react(message, "✅");
  expect(await countAttempts(sandbox, guild)).toBe(5);
  expect([...guild.member.roles]).toEqual([role]);
});

test("a rule posts in a thread and a forum, and publishes an announcement", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const [forum, news] = [addForum(guild), guild.addChannel("news", { type: ChannelType.GuildAnnouncement })];
  const [thread, log] = ["aside", "log"].map((name) => guild.addThread(guild.general, name, { by: guild.admin }));
  await configure(guild, "moderation", { "Log channel": log });
  const to = ({ id }) => ({ type: "to_channel", channel: id });
  const steps = [to(thread), send("One"), to(forum), send("Two"), to(news), { type: "publish" }, send("Three")];
  await setRules(sandbox, guild, { trigger: on("go"), steps: [...steps, { type: "log", text: "Four" }] });
  guild.member.say("go");
  await sandbox.idle();

  expect(botSaid(guild, thread)).toEqual(["One"]);
  expect(guild.log.filter(({ path }) => path === `/channels/${forum.id}/threads`)).toMatchObject([
    { body: { name: "Two" } },
  ]);
  expect(news.messages).toMatchObject([{ text: "Three", published: true }]);
  expect(botSaid(guild, log).at(-1)).toContain("Four");

  thread.set({ archived: true });
  const visitor = await logIn(sandbox, guild.admin);
  const [, link] = /class="rule" href="([^"]+)"/.exec((await visitor.get(getPagePath(guild, "/rules"))).html);
  expect((await visitor.get(link)).html).toMatch(new RegExp(`value="${thread.id}"[^>]*>[^<]*aside`));
});

test("the newcomer template posts in a channel, and a DM to every newcomer gets a warning", async ({
  guild,
  sandbox,
}) => {
  const visitor = await logIn(sandbox, guild.admin);
  const { html } = await visitor.get(getPagePath(guild, "/rules/new?from=newcomer"));
  expect(html).toMatch(/name="steps\.\d\.type" value="to_channel"/);
  expect(html).not.toMatch(/name="steps\.\d\.type" value="dm"/);
  const rule = { trigger: { type: "member_join" }, steps: [{ type: "dm", text: "Hi" }] };
  expect((await setRules(sandbox, guild, rule)).warnings.join()).toContain("spam");
});

test("a rule cannot hand a staff role to whoever triggers it", async ({ guild, sandbox, companion: _ }) => {
  const giving = ({ id }) => ({ trigger: on("gimme"), steps: [{ type: "add_role", role: id }] });
  await expect(setRules(sandbox, guild, giving(guild.modRole))).rejects.toThrow("Ban Members");
  const prize = guild.addRole("Prize");
  await setRules(sandbox, guild, giving(prize));
  prize.grant("BanMembers");
  guild.member.say("gimme");
  await sandbox.idle();
  expect([...guild.member.roles]).toEqual([]);
  expect((await guild.admin.run("status")).text).toMatch(/Rule 1.*Ban Members/s);
});

test("names typed in a rule become the channel and the emoji, and follow a rename", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const [channel, emoji] = [guild.addChannel("rules"), { id: "123456789012345678", name: "otterwave" }];
  guild.emojis.set(emoji.id, emoji);
  const rule = {
    trigger: on("help"),
    steps: [{ type: "react", emoji: ":otterwave:" }, send("{user}: #rules :otterwave:")],
  };
  await setRules(sandbox, guild, rule);
  expect((await setRules(sandbox, guild, rule)).changed).toEqual([]);
  channel.edit({ name: "guidelines" });
  guild.member.edit({ nick: `<@${guild.mod.id}>` });
  guild.member.say("help");
  await sandbox.idle();
  expect(botSaid(guild)).toEqual([`\\<@${guild.mod.id}\\>: <#${channel.id}> <:otterwave:${emoji.id}>`]);

  const visitor = await logIn(sandbox, guild.admin);
  const [, link] = /class="rule" href="([^"]+)"/.exec((await visitor.get(getPagePath(guild, "/rules"))).html);
  expect((await visitor.get(link)).text).toContain("{user}: #guidelines :otterwave:");
});

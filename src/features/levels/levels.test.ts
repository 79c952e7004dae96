import { ChannelType } from "discord-api-types/v10";
import { decode, encode } from "fast-png";
import { configure, expect, refusal, test } from "../../../test/harness.ts";

const words = (characters) => "a".repeat(characters);
const rank = async (person, user) => (await person.run("rank", user ? { user } : {})).text;
const setXp = (guild, user, xp, how) => guild.admin.run("xp set", { user, xp }, how);

async function colorAtAvatar({ attachments }) {
  const { data, width } = decode(await (await fetch(attachments[0].url)).arrayBuffer());
  const offset = (120 * width + 120) * 4;
  return [...data.slice(offset, offset + 3)];
}

test("nothing is earned or offered until it is set up", async ({ guild, companion }) => {
  guild.member.say(words(100));
  await companion.settled();
  expect((await guild.member.run("rank", {}, refusal)).text).toContain("Levels isn't set up in this server");
  await configure(guild, "levels", {});
  expect(await rank(guild.member)).toContain("doesn't have any XP yet");
});

test("a newcomer earns at once, within the cap and cooldown, with no query", async ({ guild, companion, sandbox }) => {
  await configure(guild, "levels", { "Ignored channels": [guild.modLog] });
  sandbox.bridge.down();
  guild.member.say(words(500), { channel: guild.modLog });
  guild.member.say(words(100));
  guild.member.say(words(100));
  guild.mod.say(words(2000));
  guild.addMember("helper", { bot: true }).say(words(2000));
  await companion.settled();
  expect(await rank(guild.member)).toContain("level 0 with 4 XP, and is ranked #2");
  expect(await rank(guild.member, guild.mod)).toContain("20 XP, and is ranked #1");
});

test("a level-up is announced with a card and no ping, and swaps the reward", async ({ guild, companion }) => {
  const [bronze, silver] = [guild.addRole("Bronze"), guild.addRole("Silver Star")];
  const rewards = { "Reward roles": "level 2: @silver star\n1 Bronze", "Keep earlier rewards": false };
  await configure(guild, "levels", { ...rewards, "Level-up channel": guild.modLog });
  await setXp(guild, guild.member, 199);
  await expect.poll(() => guild.member.roles.has(bronze)).toBe(true);

  guild.member.say(words(25));
  await companion.settled();
  await expect.poll(() => [...guild.member.roles].map(({ id }) => id)).toEqual([silver.id]);
  await expect.poll(() => guild.modLog.messages.length).toBe(1);
  expect(guild.modLog.messages[0]).toMatchObject({
    text: expect.stringContaining("has reached level 2"),
    pinged: [],
    attachments: [{ filename: "level-up.png" }],
  });

  await (await (await guild.member.run("mydata")).click("Delete my data")).click("Delete");
  await expect.poll(() => guild.member.roles.size).toBe(0);
  expect(await rank(guild.member)).toContain("doesn't have any XP yet");
});

test("rewards are refused that cannot be read, or given by whoever asks", async ({ guild }) => {
  const save = (text) => configure(guild, "levels", { "Reward roles": text });
  await expect(save("Regular")).rejects.toThrow("Enter a level followed by a role");
  await expect(save("5 Nobody")).rejects.toThrow("no role named Nobody");
  await expect(save("5 Admins")).rejects.toThrow("a role above it");

  guild.addRole("Regular");
  await save("5 Regular");
  const manager = guild.addMember("manager", { roles: [guild.addRole("Managers", { permissions: ["ManageGuild"] })] });
  expect((await manager.run("xp set", { user: manager, xp: 499 })).text).toContain(
    "you need the Manage Roles permission",
  );
  const rates = await (await (await manager.run("config")).select("levels")).click("Edit XP rates");
  expect((await rates.submit({ "XP per level": "1" })).text).toContain("you need the Manage Roles permission");
  expect(await rank(manager)).toContain("doesn't have any XP yet");
});

test("ranks stay consecutive when someone leaves, and their XP awaits them", async ({ guild, companion }) => {
  await configure(guild, "levels", {});
  await setXp(guild, guild.member, 300);
  await setXp(guild, guild.mod, 200);
  guild.member.leave();
  await companion.settled();
  const { text } = await guild.mod.run("leaderboard");
  expect(text).toContain(`**#1** ${guild.mod.mention} (${guild.mod.user.name}) · level 2`);
  expect(text).not.toContain(guild.member.id);

  guild.member.join();
  await companion.settled();
  expect((await guild.mod.run("leaderboard")).text).toContain(
    `**#1** ${guild.member.mention} (${guild.member.user.name}) · level 3 · 300 XP`,
  );
});

test("the card shows the avatar, and does without one that is broken", async ({ guild }) => {
  await configure(guild, "levels", {});
  const png = encode({ width: 1, height: 1, channels: 3, data: new Uint8Array([255, 0, 0]) });
  guild.member.user.avatar = { hash: "red", png };
  // On a busy machine the card does not wait for the avatar.
  const color = async () => colorAtAvatar((await guild.member.run("rank")).message);
  await expect.poll(color, { interval: 3_000 }).toEqual([255, 0, 0]);

  guild.member.user.avatar = { hash: "cut", png: png.slice(0, 20) };
  expect(await color()).not.toEqual([255, 0, 0]);
  guild.member.user.avatar = { hash: "gone" };
  expect((await guild.member.run("rank")).message.attachments).toHaveLength(1);
});

async function levelUp(guild, companion) {
  await setXp(guild, guild.member, 99);
  guild.member.say(words(100));
  await companion.settled();
}
const announcementsIn = (channel) => channel.messages.filter(({ text }) => text.includes("has reached level 1"));

test("a level-up is posted without its card where Attach Files is denied", async ({ guild, companion }) => {
  await configure(guild, "levels", {});
  guild.general.overwrite(guild.bot, { deny: ["AttachFiles", "EmbedLinks"] });
  await levelUp(guild, companion);
  await expect.poll(() => announcementsIn(guild.general)).toMatchObject([{ attachments: [] }]);
});

test("a level-up goes to where the member wrote once its channel is deleted", async ({ guild, companion }) => {
  const channel = guild.addChannel("level-ups");
  await configure(guild, "levels", { "Level-up channel": channel });
  channel.delete();
  await levelUp(guild, companion);
  await expect.poll(() => announcementsIn(guild.general)).toHaveLength(1);
});

test("a level-up in a forum is a post that names the member", async ({ guild, companion }) => {
  const forum = guild.addChannel("level-ups", { type: ChannelType.GuildForum });
  await configure(guild, "levels", { "Level-up channel": forum });
  await levelUp(guild, companion);
  await expect
    .poll(() => guild.threads.map(({ name }) => name))
    .toEqual([`${guild.member.user.name} has reached level 1!`]);
});

test("XP is for a member's own words, and not for forwards, stickers or commands", async ({ guild, companion }) => {
  await configure(guild, "levels", {});
  await configure(guild, "typed", { Prefix: "!" });
  const [poller, poster, forwarder, sticker, commander] = [..."abcde"].map((name) => guild.addMember(name));
  poller.startPoll(words(48), [words(25), words(25)]);
  poster.startPost(guild.addChannel("forum", { type: ChannelType.GuildForum }), words(49), words(25));
  forwarder.forward(guild.mod.say(words(500)));
  sticker.say("", { sticker: words(30) });
  commander.say(`!help ${words(100)}`);
  await companion.settled();
  expect(await rank(poller)).toContain("with 4 XP");
  expect(await rank(poster)).toContain("with 3 XP");
  expect(await rank(forwarder)).toContain("with 0 XP");
  expect(await rank(sticker)).toContain("with 0 XP");
  expect(await rank(commander)).toContain("doesn't have any XP yet");
});

test("the leaderboard names those who chatted without asking Discord", async ({ guild, companion }) => {
  await configure(guild, "levels", {});
  const member = guild.addMember("snake_case");
  member.say(words(100));
  await companion.settled();
  const lookups = guild.faults.inject("GET /guilds/*/members/*", { status: 500 });
  expect((await guild.mod.run("leaderboard")).text).toContain(`${member.mention} (snake\\_case) · level 0`);
  expect(lookups.hits).toBe(0);
});

import { ChannelType } from "discord-api-types/v10";
import { configure, expect, test } from "../../../test/harness.ts";

const [minute, day] = [60_000, 86_400_000];
const dateAgo = (days, from = Date.now()) => new Date(from - days * day).toISOString().slice(0, 10);
const named = (person) => `${person.mention} (${person.user.name})`;
const summary = async (guild) => (await guild.member.run("weekly")).text;

/** `weekly.dates` and `weekly.next-post` were counters in release 8d577c1, so recording them also tests the upgrade. */
async function record(sandbox, guild, rows) {
  for (const row of rows) await sandbox.sql("insert into counters values ($1, $2, $3, $4)", [guild.id, ...row]);
}

test("ranks messages of the last seven days, and forgets old days", async ({ guild, companion, sandbox }) => {
  await record(sandbox, guild, [
    [`weekly.messages/${dateAgo(3)}`, guild.mod.id, 40],
    [`weekly.voiceSeconds/${dateAgo(3)}`, guild.mod.id, 3725],
    [`weekly.messages/${dateAgo(8)}`, guild.admin.id, 99],
    [`weekly.messages/${dateAgo(95)}`, guild.owner.id, 5],
    ["weekly.dates", dateAgo(95), 1],
  ]);
  await configure(guild, "weekly", { "Ignored channels": [guild.modLog] });
  sandbox.bridge.down();
  guild.member.say("one");
  guild.member.say("two");
  guild.member.say("ignored", { channel: guild.modLog });
  await companion.settled();
  const text = await summary(guild);
  expect(text).toContain(`**1.** ${named(guild.mod)} · 40 messages\n**2.** ${named(guild.member)} · 2 messages`);
  expect(text).toContain(`**1.** ${named(guild.mod)} · 1 hour 2 minutes`);
  expect(text).not.toContain(guild.admin.id);

  sandbox.bridge.heal();
  await sandbox.idle();
  expect((await guild.owner.run("mydata")).text).toContain("I don't have any data");
  await (await (await guild.member.run("mydata")).click("Delete my data")).click("Delete");
  expect(await summary(guild)).not.toContain(guild.member.id);
});

const voiceTime = (person, time) => `${named(person)} · ${time}\n`;

test("voice time shows while it runs and stays after; the deafened earn none", async ({
  guild,
  companion: _,
  sandbox,
}) => {
  const { member, mod } = guild;
  await configure(guild, "weekly", {});
  mod.joinVoice(guild.voice, { self_deaf: true });
  member.joinVoice();
  await sandbox.clock.advance("130s");
  expect(await summary(guild)).toContain(voiceTime(member, "2 minutes"));
  member.joinVoice(guild.voice, { self_deaf: true });
  await sandbox.clock.advance("5m");
  member.joinVoice(guild.voice, { self_deaf: false });
  await sandbox.clock.advance("1m");
  member.leaveVoice();
  await sandbox.clock.advance("5m");
  expect(await summary(guild)).toContain(voiceTime(member, "3 minutes"));
  expect(await summary(guild)).not.toContain(mod.id);
});

test("someone who is already in voice counts from the setup, and erased time never counts", async ({
  guild,
  companion: _,
  sandbox,
}) => {
  const { member, mod, admin } = guild;
  mod.joinVoice();
  await sandbox.clock.advance("5m");
  await configure(guild, "weekly", {});
  member.joinVoice();
  admin.joinVoice();
  await sandbox.clock.advance("130s");
  await (await (await member.run("mydata")).click("Delete my data")).click("Delete");
  for (const person of [member, mod, admin]) person.leaveVoice();
  await sandbox.idle();
  const text = await summary(guild);
  for (const person of [mod, admin]) expect(text).toContain(voiceTime(person, "2 minutes"));
  expect(text).not.toContain(member.id);
});

test("turning it off adds the running voice time once, and counts none until it is on again", async ({
  guild,
  companion: _,
  sandbox,
}) => {
  const { member, mod, admin } = guild;
  const turn = async (label) => (await (await admin.run("config")).select("Weekly summary")).click(label);
  await configure(guild, "weekly", {});
  member.joinVoice();
  await sandbox.clock.advance("130s");
  await turn("Turn off");
  mod.joinVoice();
  await sandbox.clock.advance("5m");
  await turn("Turn on");
  await sandbox.clock.advance("1m");
  for (const person of [member, mod]) person.leaveVoice();
  await sandbox.idle();
  expect(await summary(guild)).toContain(voiceTime(member, "3 minutes"));
  expect(await summary(guild)).toContain(voiceTime(mod, "1 minute"));
});

test("a leave that was missed stops the clock at the last event", async ({ guild, companion, sandbox }) => {
  const { member, mod } = guild;
  await configure(guild, "weekly", {});
  member.joinVoice();
  mod.joinVoice();
  await sandbox.clock.advance("130s");
  expect((await member.run("mydata")).text).toContain("Weekly summary");
  mod.say("hello");
  await sandbox.clock.advance("5m");
  await companion.miss(() => member.leaveVoice());
  await sandbox.clock.advance("1m");
  expect(await summary(guild)).toContain(voiceTime(member, "2 minutes"));
  expect(await summary(guild)).toContain(voiceTime(mod, "8 minutes"));
});

/** Saves the settings with a post that fell due five minutes ago, and runs cron. */
async function fallDue(sandbox, guild, settings) {
  const due = new Date(Math.floor(Date.now() / minute) * minute - 5 * minute);
  const time = { weekday: due.getUTCDay(), minutes: due.getUTCHours() * 60 + due.getUTCMinutes() };
  await sandbox.sql("insert into guild_settings (guild_id, section, value) values ($1, 'weekly', $2)", [
    guild.id,
    JSON.stringify({ ...settings, time }),
  ]);
  await record(sandbox, guild, [
    ["weekly.next-post", "", due.getTime()],
    [`weekly.messages/${dateAgo(7, due)}`, guild.mod.id, 1],
    [`weekly.messages/${dateAgo(0, due)}`, guild.admin.id, 1],
  ]);
  await sandbox.cron();
  return due;
}

test("cron posts a summary that fell due during an outage, once", async ({ guild, sandbox }) => {
  const due = await fallDue(sandbox, guild, { channel: guild.modLog.id });
  await expect.poll(() => guild.modLog.messages.length).toBe(1);
  expect(guild.modLog.messages[0]).toMatchObject({ pinged: [], text: expect.stringContaining(guild.mod.id) });
  expect(guild.modLog.messages[0].text).not.toContain(guild.admin.id);
  const next = `<t:${(due.getTime() + 7 * day) / 1000}:R>`;
  await expect.poll(async () => (await guild.admin.run("status")).text, { interval: 500 }).toContain(next);
  expect(guild.modLog.messages).toHaveLength(1);
});

test("the summary is posted as text where Embed Links is denied, and published", async ({ guild, sandbox }) => {
  const news = guild.addChannel("news", { type: ChannelType.GuildAnnouncement });
  news.overwrite(guild.bot, { deny: ["EmbedLinks"] });
  await fallDue(sandbox, guild, { channel: news.id, publish: true });
  await expect
    .poll(() => news.messages)
    .toMatchObject([{ content: expect.stringContaining(named(guild.mod)), pinged: [], published: true }]);
});

test("the summary can go to a thread or a forum, and names someone who has left", async ({ guild, sandbox }) => {
  const forum = guild.addChannel("news", { type: ChannelType.GuildForum });
  guild.mod.leave();
  await fallDue(sandbox, guild, { channel: forum.id });
  await expect.poll(() => guild.threads).toHaveLength(1);
  expect(guild.threads[0].name).toMatch(/^The week in review: .*\d{4}$/);
  expect(guild.threads[0].messages[0].text).toContain(named(guild.mod));
  for (const channel of [guild.threads[0], forum]) await configure(guild, "weekly", { "Post in": channel });
});

test("/status reports a deleted summary channel until another is chosen", async ({ guild, sandbox }) => {
  const channel = guild.addChannel("news");
  channel.delete();
  await fallDue(sandbox, guild, { channel: channel.id });
  const status = async () => (await guild.admin.run("status")).text;
  await expect.poll(status, { interval: 500 }).toContain("couldn't post the last summary");
  await configure(guild, "weekly", { "Post in": guild.modLog });
  await expect.poll(() => guild.modLog.messages).toHaveLength(1);
  expect(await status()).not.toContain("couldn't post the last summary");
});

test("forwards, polls and stickers count as messages, and prefix commands do not", async ({ guild, companion }) => {
  await configure(guild, "weekly", {});
  await configure(guild, "typed", { Prefix: "!" });
  guild.member.forward(guild.mod.say("hello"));
  guild.member.startPoll("Pizza?", ["Yes", "No"]);
  guild.member.say("", { sticker: "wave" });
  guild.member.say("!ping");
  await companion.settled();
  expect(await summary(guild)).toContain(" · 3 messages");
});

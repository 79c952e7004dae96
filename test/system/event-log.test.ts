import { ChannelType } from "discord-api-types/v10";
import { test as base, configure, expect } from "../harness.ts";

const test = base.extend({
  /** Sets the log up. `read()` waits for the next posts, and returns the text of their entries and files. */
  async log({ guild, sandbox, companion }, use) {
    const channel = guild.addChannel("events");
    await guild.admin.run("eventlog setup", { channel });
    const seen = new Set();
    async function read(from = channel) {
      await companion.settled();
      await sandbox.idle();
      await sandbox.clock.advance("12s");
      await companion.settled();
      const posts = from.messages.filter(({ id }) => !seen.has(id));
      for (const { id } of posts) seen.add(id);
      const files = await Promise.all(posts.flatMap((post) => post.attachments.map(({ url }) => download(url))));
      return [
        ...posts.flatMap(({ embeds }) => embeds.map(({ title, description }) => `${title}\n${description}`)),
        ...files,
      ];
    }
    await use({ channel, read });
  },
});

const download = async (url) => (await fetch(url)).text();
const listTitles = (entries) => entries.map((entry) => entry.split("\n")[0]);

async function exportMessages(person) {
  const [file] = (await person.run("mydata")).message.attachments;
  const messages = file && JSON.parse(await download(file.url)).features["recent-messages"]?.recentMessages;
  return (messages ?? []).map(({ text }) => text);
}

const findStoreStatus = async (guild) => /of 25 MB/.exec((await guild.admin.run("status")).text);

test("members, voice, channels and roles are each logged once", async ({ guild, log }) => {
  const admin = guild.as(guild.admin, "Tidying up");
  const person = guild.addMember("newcomer");
  const role = admin.createRole("Artists");
  admin.addRole(person, role);
  admin.editMember(person, { nick: "Newt" });
  guild.member.joinVoice(guild.voice);
  guild.member.leaveVoice();
  admin.editChannel(guild.general, { name: "lobby" });
  admin.editRole(role, { name: "Painters" });
  admin.setOverwrite(guild.general, { id: role.id, type: 0, allow: "0", deny: "2048" });
  admin.createThread(guild.general, "Ideas");
  admin.createInvite(guild.general);
  const entries = await log.read();
  expect(listTitles(entries)).toEqual([
    ...["Member joined", "Role created", "Member roles changed", "Nickname changed", "Joined voice", "Left voice"],
    ...["Channel changed", "Role changed", "Channel permissions changed", "Thread created", "Invite created"],
  ]);
  expect(entries[2]).toContain(`Added: <@&${role.id}>\nBy: <@${guild.admin.id}> (admin)\nReason: Tidying up`);
  expect(entries[6]).toContain("Name: general → lobby");
  expect(entries[8]).toContain("Denied: Send Messages");

  await guild.mod.run("warn", { user: person, reason: "Spam" });
  guild.as(guild.mod).kick(person);
  const [kick, ...others] = await log.read();
  expect(kick).toMatch(new RegExp(`^Member kicked.*Roles: <@&${role.id}>\nBy: <@${guild.mod.id}>`, "s"));
  expect(others).toEqual([]);

  person.join();
  person.addRole(role);
  expect(await log.read()).toEqual([
    expect.stringContaining("2 earlier cases: #1, #2"),
    expect.stringContaining("Added:"),
  ]);
  admin.deleteRole(role);
  expect(listTitles(await log.read())).toEqual(["Role deleted"]);
});

test("a deleter is named only when the audit log leaves no doubt", async ({ guild, log }) => {
  async function findDeleters(...people) {
    for (const person of people) guild.as(person).deleteMessage(guild.member.say("Hello"));
    return (await log.read()).map((entry) => /By: .*\((\w+)\)/.exec(entry)?.[1]);
  }
  expect(await findDeleters(guild.mod)).toEqual(["mod"]);
  expect(await findDeleters(guild.mod, guild.mod)).toEqual(["mod", "mod"]);
  expect(await findDeleters(guild.mod, guild.admin)).toEqual([undefined, undefined]);
  expect(await findDeleters(guild.member)).toEqual([undefined]);
  expect(await findDeleters(guild.mod, guild.member)).toEqual([undefined, undefined]);
});

test("private text stays out of a wider log until an administrator asks for it", async ({ guild, log }) => {
  const staff = guild.addChannel("staff");
  const thread = guild.addThread(guild.general, "Ticket", { private: true, by: guild.admin });
  thread.add(guild.bot);
  const adults = guild.addChannel("adults", { nsfw: true });
  const deleteIn = (...channels) => channels.map((channel) => guild.admin.say("A secret", { channel }).delete());
  deleteIn(staff);
  expect((await log.read()).join()).toContain("A secret");

  staff.overwrite(guild.everyone, { deny: ["ViewChannel"] });
  staff.overwrite(guild.botRole, { allow: ["ViewChannel"] });
  deleteIn(staff, thread, adults);
  guild.as(guild.admin).deleteMessages(
    staff,
    [1, 2].map(() => guild.admin.say("A secret", { channel: staff }).id),
  );
  const hidden = await log.read();
  expect(hidden).toEqual(Array(4).fill(expect.stringContaining("The text is hidden")));
  expect(hidden.join()).not.toContain("A secret");
  expect((await guild.admin.run("eventlog status")).text).toContain(`${staff.mention}, ${adults.mention}`);

  const manager = guild.addMember("manager", { roles: [guild.addRole("Managers", { permissions: ["ManageGuild"] })] });
  expect((await manager.run("eventlog private", { show: true })).text).toContain("Only an administrator");
  await guild.admin.run("eventlog private", { show: true });
  deleteIn(staff);
  expect((await log.read()).join()).toContain("A secret");
});

test("categories can be moved or turned off, and ignored things and the log itself are left out", async ({
  guild,
  log,
}) => {
  const [joins, category] = [guild.addChannel("joins"), guild.addChannel("Games", { type: ChannelType.GuildCategory })];
  const thread = guild.addThread(guild.addChannel("chess", { parent_id: category.id }), "Openings");
  const [bot, quiet] = [guild.addMember("other-bot", { bot: true }), guild.addMember("quiet")];
  await log.read();
  await guild.admin.run("eventlog category", { category: "joins", channel: joins });
  await guild.admin.run("eventlog category", { category: "voice", enabled: false });
  await guild.admin.run("eventlog ignore", { channel: category, role: guild.modRole, user: quiet, bots: true });
  guild.addMember("newcomer");
  guild.member.joinVoice(guild.voice);
  for (const person of [bot, quiet, guild.mod]) person.say("Ignored").delete();
  for (const channel of [thread, log.channel]) guild.member.say("Ignored", { channel }).delete();
  log.channel.messages[0].delete();
  expect(await log.read()).toEqual([]);
  expect(listTitles(await log.read(joins))).toEqual(["Member joined"]);

  await guild.admin.run("eventlog unignore", { user: quiet });
  quiet.say("x".repeat(2000).concat("*".repeat(2000)), { files: [new File(["meow"], "cat.png")] }).delete();
  const [entry, file] = await log.read();
  expect(entry).toContain("The full text is in the attached file.");
  expect(file).toContain(`${"*".repeat(2000)}\nAttachment: cat.png`);

  joins.delete();
  guild.addMember("second");
  expect(await log.read()).toEqual([expect.stringContaining("channels was deleted")]);
  guild.addMember("third");
  expect(await log.read()).toEqual([]);

  log.channel.delete();
  for (const text of ["One", "Two"]) {
    guild.member.say(text).delete();
    await log.read();
  }
  expect(guild.owner.dms.map(({ text }) => text)).toEqual([expect.stringContaining("/eventlog setup")]);
});

test("a purge is one file, and a raid is summarized with nothing lost", async ({ guild, sandbox, log }) => {
  const ids = Array.from({ length: 150 }, (_, index) => guild.member.say(`Line ${index}`).id);
  for (const part of [ids.slice(0, 100), ids.slice(100)]) guild.as(guild.mod).deleteMessages(guild.general, part);
  const [purge, transcript, ...rest] = await log.read();
  expect(purge).toMatch(/^150 messages purged.*By: .*\(mod\)/s);
  expect(transcript.match(/Line \d+/g)).toEqual(ids.map((_, index) => `Line ${index}`));
  expect(rest).toEqual([]);

  const channels = Array.from({ length: 20 }, (_, index) => guild.addChannel(`chat-${index}`));
  const [posts, calls, queries] = [log.channel.messages.length, guild.log.length, sandbox.bridge.queries.length];
  for (let index = 0; index < 1000; index++) {
    const raider = guild.addMember(`raider${index}`);
    for (let copy = 0; copy < 3; copy++) raider.say("Free nitro", { channel: channels[index % 20] }).delete();
  }
  const text = (await log.read()).join("\n");
  expect(text).toContain("Too much happened at once");
  expect(text.match(/Member joined/g)).toHaveLength(1000);
  expect(text.match(/Free nitro/g)).toHaveLength(3000);
  expect(log.channel.messages.length - posts).toBeLessThan(15);
  expect(guild.log.length - calls).toBeLessThan(50);
  expect(sandbox.bridge.queries).toHaveLength(queries);
}, 120_000);

test("messages and pending posts survive a restart, and a gap is noted", async ({ guild, sandbox, companion, log }) => {
  const message = guild.member.say("Before the restart");
  guild.addMember("newcomer");
  await companion.settled();
  const hold = guild.faults.inject("POST /channels/*/messages", { hold: true, afterApplying: true, times: 1 });
  await hold.reached;
  await sandbox.restart();
  hold.lift();
  sandbox.discord.world.nonces.forget();
  await sandbox.clock.advance("1m");
  message.delete();
  const entries = await log.read();
  expect(listTitles(entries)).toEqual(["Member joined", "Message deleted"]);
  expect(entries[1]).toContain("Before the restart");

  await companion.miss(() => guild.as(guild.admin).createRole("Missed"));
  expect(listTitles(await log.read())).toEqual(["Gap in the log", "Role created"]);
});

test("messages are erased on request, on time, and when nothing needs them", async ({
  guild,
  sandbox,
  companion,
  log,
}) => {
  await configure(guild, "recent-messages", { "Keep messages for": "2h" });
  guild.member.editMessage(guild.member.say("First"), "Second");
  guild.mod.say("Other");
  await log.read();
  expect(await exportMessages(guild.member)).toEqual(["First", "Second"]);
  await (await (await guild.member.run("mydata")).click("Delete my data")).click("Delete");
  expect(await exportMessages(guild.member)).toEqual([]);

  // The export has whatever is really stored, even if it is overdue.
  await sandbox.clock.advance("100m");
  expect(await exportMessages(guild.mod)).toEqual(["Other"]);
  await sandbox.clock.advance("20m");
  expect(await exportMessages(guild.mod)).toEqual([]);
  expect(await findStoreStatus(guild)).toBeNull();

  guild.mod.say("Later");
  await companion.settled();
  expect(await findStoreStatus(guild)).not.toBeNull();
  await guild.admin.run("eventlog off");
  guild.mod.say("Not stored");
  await companion.settled();
  await configure(guild, "recent-messages", { "Keep messages for automod replay": true });
  guild.mod.say("For replay");
  await companion.settled();
  expect(await exportMessages(guild.mod)).toEqual(["For replay"]);
});

base("without a companion, it says so and logs what the audit log has", async ({ guild, sandbox }) => {
  expect((await guild.admin.run("eventlog setup", { channel: guild.modLog })).text).toContain("is offline");
  guild.as(guild.admin).deleteChannel(guild.voice);
  await sandbox.cron();
  await sandbox.idle();
  await sandbox.clock.advance("3s");
  expect(guild.modLog.messages.map(({ text }) => text)).toEqual([expect.stringMatching(/Channel deleted.*#Lounge/s)]);
});

import { ChannelType } from "discord-api-types/v10";
import { BlockedByAutoMod } from "../../../tools/sandbox/discord/index.ts";
import { readCases } from "../../cases.ts";
import { configure, expect, test } from "../../harness.ts";
import { botMessages } from "../../support/messages.ts";

const scam = "Free Nitro for everyone, claim yours here: https://nitro-gift.example/claim";
const day = 86_400_000;

async function protect(guild, words?) {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await guild.admin.run("automod preset", { level: "standard" });
  if (words) await configure(guild, "automod-words", { "Blocked words": "badword", ...words });
}

const addChannels = (guild, count) => Array.from({ length: count }, (_, index) => guild.addChannel(`chat-${index}`));
const addRaiders = (guild, count) => Array.from({ length: count }, (_, index) => guild.addMember(`raider${index}`));
const areDeleted = (messages) => messages.map(({ deleted }) => deleted);
const listPosts = (guild) => botMessages(guild, guild.modLog);

test("windows survive hibernation, and deletion survives a crash with Postgres down", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await protect(guild);
  const channels = addChannels(guild, 4);
  const messages = [];
  for (const channel of channels.slice(0, 3)) {
    messages.push(guild.member.say(scam, { channel }));
    await sandbox.clock.advance("11s");
    await sandbox.evict("Guild", guild.id);
  }
  expect(areDeleted(messages)).not.toContain(true);

  sandbox.bridge.down();
  const hold = guild.faults.inject("DELETE /channels/*/messages/*", { hold: true, status: 500 });
  messages.push(guild.member.say(scam, { channel: channels[3] }));
  await hold.reached;
  await sandbox.restart();
  hold.lift();
  await sandbox.clock.advance("2m");
  expect(areDeleted(messages)).not.toContain(false);
  expect(guild.member.timedOut).toBe(true);
  expect(listPosts(guild)).toHaveLength(1);
  sandbox.bridge.heal();
  expect(await readCases(sandbox, guild)).toHaveLength(1);
});

test("a wave gets a case for each account and one post, and spares whoever was copied", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await protect(guild);
  const vip = guild.addRole("VIP");
  await configure(guild, "moderation-staff", { "Protected roles": [vip] });
  const victim = guild.addMember("victim", { joinedAt: Date.now() - 100 * day });
  const [protectedRaider, ...raiders] = addRaiders(guild, 7);
  protectedRaider.addRole(vip);
  const original = victim.say(scam);
  const copies = [protectedRaider, ...raiders].map((raider) => raider.say(scam));
  await sandbox.clock.advance("20s");

  expect(areDeleted(copies)).not.toContain(false);
  expect([original.deleted, victim.timedOut, protectedRaider.timedOut]).toEqual([false, false, false]);
  expect(raiders.map(({ timedOut }) => timedOut)).not.toContain(false);
  expect(raiders.at(-1).dms).toEqual([]);
  expect(await readCases(sandbox, guild)).toHaveLength(6);
  const [post, ...others] = listPosts(guild);
  expect(others).toEqual([]);
  expect(post.text).toMatch(/7 accounts.*6 of 7.*protected role/s);

  sandbox.discord.rateLimits.reset();
  await (await guild.mod.click(post, "False positive")).click("Lift them all");
  await sandbox.idle();
  expect(raiders.map(({ timedOut }) => timedOut)).not.toContain(true);
  expect((await readCases(sandbox, guild)).filter((entry) => !entry.voided_at)).toEqual([]);
});

test("`/undo automod` reverses a wave, and cancels the punishments that are waiting", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await protect(guild, { Action: "Delete and time out for 1 hour" });
  const raiders = addRaiders(guild, 40);
  const listTimedOut = () => raiders.filter(({ timedOut }) => timedOut);
  for (const [index, raider] of raiders.entries()) raider.say(`badword ${index}`);
  await expect.poll(() => listTimedOut().length).toBeGreaterThanOrEqual(2);
  const preview = await guild.mod.run("undo", { period: "1h", source: "automod" });
  const previewed = raiders.filter(({ id }) => preview.text.includes(id));
  await preview.click("Undo them");
  await sandbox.idle({ timeout: 60_000 });

  expect(previewed).not.toEqual([]);
  expect(previewed.filter(({ timedOut }) => timedOut)).toEqual([]);
  expect((await readCases(sandbox, guild)).length).toBeLessThan(raiders.length);
  expect((await guild.admin.run("status")).text).not.toContain("Automod punishments");
});

test("edits, forwards, forum posts and invites are checked, unless they are exempt", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await protect(guild, {});
  guild.botRole.grant("ManageThreads");
  const category = guild.addChannel("free", { type: ChannelType.GuildCategory });
  const free = guild.addChannel("anything", { parent_id: category.id });
  const trusted = guild.addRole("Trusted");
  await configure(guild, "automod", { "Exempt roles": [trusted], "Exempt channels": [category] });
  const [editor, forwarder, poster, inviter, advertiser] = addRaiders(guild, 5);
  const elsewhere = sandbox.discord.createGuild();
  const createInvite = (server) => `discord.gg/${server.as(server.owner).createInvite(server.general).code}`;

  const kept = [
    guild.member.say("badword", { channel: free }),
    guild.member.say("a badword", { channel: guild.addThread(free, "thread") }),
    guild.addMember("trusted", { roles: [trusted] }).say("the badword"),
    guild.addMember("other-bot", { bot: true }).say("badword"),
    inviter.say(createInvite(guild)),
  ];
  const edited = editor.say("hello");
  editor.editMessage(edited, "hello badword");
  const removed = [edited, forwarder.forward(kept[0]), advertiser.say(createInvite(elsewhere))];
  const post = poster.startPost(guild.addChannel("forum", { type: ChannelType.GuildForum }), "badword", "Hi");
  await sandbox.clock.advance("10s");

  expect(areDeleted(kept)).not.toContain(true);
  expect(areDeleted(removed)).not.toContain(false);
  expect(guild.log).toContainEqual(
    expect.objectContaining({ method: "DELETE", path: `/channels/${post.id}`, status: 200 }),
  );
  expect(editor.dms.map(({ text }) => text)).toEqual([expect.stringContaining("Blocked words")]);
  expect(await readCases(sandbox, guild)).toEqual([]);
});

test("watch mode only reports, and keeps a private channel's text out of the log", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  await protect(guild, { Action: "Delete and ban" });
  await guild.admin.run("automod watch", { enabled: true });
  const secret = guild.addChannel("secret");
  secret.overwrite(guild.everyone, { deny: ["ViewChannel"] });
  for (const person of [guild.member, guild.bot]) secret.overwrite(person, { allow: ["ViewChannel"] });
  const queries = sandbox.bridge.queries.length;
  const message = guild.member.say("my badword is confidential", { channel: secret });
  await sandbox.clock.advance("10s");

  expect([message.deleted, guild.member.banned, guild.member.dms.length]).toEqual([false, false, 0]);
  expect(sandbox.bridge.queries).toHaveLength(queries);
  const [post] = listPosts(guild);
  expect(post.text).toMatch(/watch mode.*would have deleted 1 message.*Ban.*left out/s);
  expect(post.text).not.toMatch(/confidential|badword/);
  expect(post.components).toEqual([]);
});

test("Discord's own blocks feed escalation, and a false positive lifts that too", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  guild.botRole.grant("ManageGuild");
  await protect(guild, { Action: "Delete and warn" });
  await configure(guild, "moderation-escalation", { Steps: "2: timeout 1h" });
  for (const copies of [2, 1]) {
    await sandbox.clock.advance("2m");
    for (let copy = 0; copy < copies; copy++) expect(() => guild.member.say("badword")).toThrow(BlockedByAutoMod);
    await sandbox.clock.advance("5s");
  }
  expect((await readCases(sandbox, guild)).map(({ source }) => source)).toEqual(["automod", "automod", "escalation"]);
  expect(guild.member.timedOut).toBe(true);
  const posts = listPosts(guild).filter(({ text }) => text.includes("Discord blocked"));
  expect(posts[0].text).toContain("blocked 2 messages");
  await guild.mod.click(posts[1], "False positive");
  expect(guild.member.timedOut).toBe(false);
});

test("a bad name is replaced once, and a false positive restores it", async ({ guild, sandbox, companion: _ }) => {
  await protect(guild, {});
  guild.as(guild.member).editMember(guild.member, { nick: "Mr badword" });
  await sandbox.clock.advance("5s");
  expect(guild.member.nick).toBe("Renamed member");
  await guild.mod.click(listPosts(guild)[0], "False positive");
  await sandbox.clock.advance("5s");
  expect(guild.member.nick).toBe("Mr badword");
  expect(listPosts(guild)).toHaveLength(1);
});

test("a refused deletion is reported, and the punishment still happens", async ({ guild, sandbox, companion: _ }) => {
  await protect(guild, { Action: "Delete and kick" });
  guild.general.overwrite(guild.botRole, { deny: ["ManageMessages"] });
  guild.member.say("badword");
  await sandbox.clock.advance("5s");
  expect(guild.member.present).toBe(false);
  expect(listPosts(guild)[0].text).toMatch(/tried to delete.*couldn't delete messages/s);
  expect((await guild.admin.run("automod status")).text).toContain("couldn't delete messages");
});

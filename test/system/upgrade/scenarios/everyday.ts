import { ChannelType } from "discord-api-types/v10";
import { getNextFlushTime } from "../../../../src/host/flush-time.ts";
import { pdf, rss } from "../../../../tools/sandbox/web/formats.ts";
import { serveWiki } from "../../../../tools/sandbox/web/mediawiki.ts";
import { expect } from "../../../harness.ts";
import { noticeFor } from "../../../support/minecraft.ts";
import { configure, texts } from "../support.ts";

async function cases({ guild }) {
  const offender = guild.addMember("offender");
  await configure(guild, "moderation", "Moderation", { "Log channel": guild.modLog });
  await guild.mod.run("warn", { user: offender, reason: "Before\u2028the upgrade" });
  return async () => {
    await guild.mod.run("warn", { user: offender, reason: "After the upgrade" });
    await expect.poll(() => texts(guild.modLog)).toContain("After the upgrade");
    expect((await guild.mod.run("cases", { user: offender })).text).toMatch(/After the upgrade.*Before/s);
  };
}

async function openSettingsForm({ guild }) {
  const form = await (await (await guild.admin.run("config")).select("config")).click("Edit Server");
  return async () => {
    expect((await form.submit({ "Time zone": "Tokyo" })).text).toContain("Asia/Tokyo");
  };
}

async function unflushedCounters({ sandbox, guild }) {
  const [rookie, veteran] = [guild.addRole("Rookie"), guild.addRole("Veteran")];
  const [talker, channel] = [guild.addMember("talker", { roles: [rookie] }), guild.addChannel("chat")];
  const rates = { "Characters for 1 XP": "1", "XP for a level": "25", Scaling: "0", "Cooldown in seconds": "0" };
  const reward = guild.addRole("Sprout");
  await configure(guild, "levels", "XP rates", rates);
  await configure(guild, "levels", "Levels", { "Reward roles": "1 Sprout" });
  await configure(guild, "auto-role", "Auto-role", { "From role": rookie, "To role": veteran, Messages: "3" });
  await configure(guild, "weekly", "Weekly summary", { "Ignored channels": [guild.modLog] });
  const flushAt = getNextFlushTime(guild.id);
  for (let sent = 0; sent < 2; sent++) talker.say("Ten points", { channel });
  await expect.poll(async () => (await guild.addMember("viewer").run("leaderboard")).text).toMatch(/ 20 XP/);
  return async () => {
    const flushed = await sandbox.sql("select from counters where key = $1 and name like 'levels%'", [talker.id]);
    // The counts are still only in the object, unless this run has crossed the hourly flush.
    if (Date.now() < flushAt) expect(flushed).toEqual([]);
    talker.say("Ten points", { channel });
    await expect.poll(() => [...talker.roles].map(({ name }) => name).sort()).toEqual([reward.name, veteran.name]);
    expect((await talker.run("leaderboard")).text).toMatch(RegExp(`${talker.mention}.* 30 XP`));
    expect((await talker.run("weekly")).text).toMatch(RegExp(`${talker.mention}.* 3 messages`));
  };
}

async function roleMenus({ guild }) {
  const [roles, channel] = [["Red", "Blue"].map((name) => guild.addRole(name)), guild.addChannel("roles")];
  for (const look of ["buttons", "select"]) {
    await (await guild.admin.run("rolemenu", {}, { channel })).submit({ Title: look, Roles: roles, "Show as": look });
  }
  return async () => {
    const [chooser, [buttons, dropdown]] = [guild.addMember("chooser"), channel.messages];
    await chooser.click(buttons, "Red");
    await chooser.select(dropdown, [roles[1].id]);
    expect(roles.filter((role) => chooser.roles.has(role))).toEqual(roles);
  };
}

async function liveGame({ sandbox, guild }) {
  const [player, channel] = [guild.addMember("player"), guild.addChannel("game")];
  sandbox.upstreams.nyt.publish("wordle", "2021-07-01", { solution: "apple" });
  await player.run("wordle play", { puzzle: "2021-07-01" }, { channel });
  await player.run("wordle guess", { word: "crane" }, { channel });
  return async () => {
    player.say("apple", { channel });
    const results = async () => {
      // The result is in the outbox until the next query.
      await player.run("wordle stats");
      return sandbox.sql("select won, score from puzzle_results where user_id = $1", [player.id]);
    };
    await expect.poll(results).toEqual([{ won: true, score: 2 }]);
  };
}

async function stocks({ guild }) {
  const trader = guild.addMember("trader");
  expect((await trader.run("stock buy", { symbol: "KO", amount: "2" })).text).toMatch(/^Bought/);
  return async () => {
    expect((await trader.run("stock sell", { symbol: "KO", amount: "2" })).text).toMatch(/^Sold/);
  };
}

async function feeds({ sandbox, guild }) {
  const channel = guild.addChannel("news");
  const entries = [1, 2].map((number) => ({ title: `Old ${number}`, link: `https://example.com/${number}` }));
  const publish = () => sandbox.upstreams.web.serve("/blog", rss("Blog", entries));
  await guild.admin.run("feed add", { url: publish(), channel });
  entries.unshift({ title: "Posted before", link: "https://example.com/3" });
  publish();
  await guild.admin.run("feed check", { feed: "Blog" });
  return async () => {
    entries.unshift({ title: "Posted after", link: "https://example.com/4" });
    publish();
    await guild.admin.run("feed check", { feed: "Blog" });
    expect(channel.messages.map(({ embeds }) => embeds[0].title)).toEqual(["Posted before", "Posted after"]);
  };
}

async function documentsAndWikis({ sandbox, guild }) {
  const { web } = sandbox.upstreams;
  const Channel = guild.addChannel("canteen");
  const Address = web.serve("/menu.pdf", pdf([["Soup"]]));
  await (await guild.admin.run("document add")).submit({ Title: "Menu", Address, When: "Monday 9:00", Channel });
  const wiki = serveWiki(web, "/wiki", { name: "Game Wiki", articles: { Lighthouse: "A map." }, picture: "/map.png" });
  await (await guild.admin.run("wikis add")).submit({ Address: wiki });
  return async () => {
    await guild.admin.run("document post", { document: "menu" });
    expect(texts(Channel)).toContain("Menu");
    expect((await guild.member.run("wiki", { query: "lighthouse" })).text).toContain("A map.");
  };
}

async function emailCode({ sandbox, guild }) {
  const [role, channel, student] = [guild.addRole("Verified"), guild.addChannel("verify"), guild.addMember("student")];
  await configure(guild, "email", "Email verification", { "Allowed domains": "example.edu", "Verified role": role });
  await guild.admin.run("email", {}, { channel });
  const [panel] = channel.messages;
  await (await student.click(panel, "Verify")).submit({ "Email address": "student@example.edu" });
  const [Code] = /\d{8}/.exec(sandbox.upstreams.mail.inbox.at(-1).text);
  return async () => {
    await (await student.click(panel, "I have a code")).submit({ Code });
    expect(student.roles.has(role)).toBe(true);
  };
}

async function chargeback({ sandbox, guild }) {
  const [premium, restricted, staff] = [guild.addRole("Premium"), guild.addRole("Held"), guild.addChannel("staff")];
  const buyer = guild.addMember("buyer", { roles: [premium] });
  const settings = { "Staff channel": staff, "Staff roles": [guild.modRole], "Restricted role": restricted };
  await configure(guild, "minecraft", "Minecraft", settings);
  await sandbox.upstreams.minecraft.sendChargeback(noticeFor(buyer.id));
  await expect.poll(() => texts(staff)).toContain(premium.mention);
  return async () => {
    expect([...buyer.roles]).toEqual([restricted]);
    await guild.mod.click(staff.messages[0], "Restore roles");
    await expect.poll(() => [...buyer.roles]).toEqual([premium]);
  };
}

async function voiceRoom({ guild }) {
  const [lobby, host] = [guild.addChannel("Lobby", { type: ChannelType.GuildVoice }), guild.addMember("host")];
  await configure(guild, "voice-rooms", "Voice rooms", { Lobbies: [lobby] });
  host.joinVoice(lobby);
  await expect.poll(() => host.voiceChannel.name).toBe("host's room");
  return async () => {
    await host.run("room rename", { name: "Still mine" });
    const room = host.voiceChannel;
    expect(room.name).toBe("Still mine");
    host.leaveVoice();
    await expect.poll(() => guild.channels.includes(room)).toBe(false);
  };
}

async function musicQueue({ sandbox, guild }) {
  const [listener, channel] = [guild.addMember("listener"), guild.addChannel("music")];
  listener.joinVoice();
  for (const query of ["First song", "Second song"]) await listener.run("play", { query }, { channel });
  return async () => {
    expect((await listener.run("queue")).text).toMatch(/First song.*Second song/s);
    await listener.run("skip", {}, { channel });
    await expect.poll(() => String(sandbox.discord.voice.heardIn(guild).at(-1)?.opus)).toContain("Second song");
    await listener.run("stop", {}, { channel });
  };
}

async function conversation({ sandbox, guild }) {
  const [asker, { state }] = [guild.addMember("asker"), sandbox.upstreams.ai];
  state.replies.push({ text: "Owls hoot." });
  await asker.run("ask", { prompt: "What do owls do?" }, { until: /Owls hoot/ });
  await sandbox.idle();
  return async () => {
    await asker.run("ask", { prompt: "And crows?" }, { until: /Hello/ });
    expect(state.prompts.at(-1).turns.map(({ text }) => text)).toContain("Owls hoot.");
  };
}

async function memberInScreening({ guild }) {
  const [role, channel] = [guild.addRole("Arrived"), guild.addChannel("welcome")];
  await configure(guild, "join-roles", "Join roles", { Roles: [role] });
  await configure(guild, "welcome", "Welcome", { Channel: channel });
  const [waiting, admitted] = [guild.addMember("waiting", { pending: true }), guild.addMember("admitted")];
  await expect.poll(() => admitted.roles.has(role) && texts(channel)).toContain(admitted.mention);
  return async () => {
    waiting.passScreening();
    await expect.poll(() => waiting.roles.has(role) && texts(channel)).toContain(waiting.mention);
    expect(texts(channel).split(admitted.mention)).toHaveLength(2);
  };
}

async function waitingRule({ sandbox, guild }) {
  const channel = guild.addChannel("reminders");
  const steps = [
    { type: "send", text: "Noted: {message}" },
    { type: "delay", duration: "20s" },
    { type: "send", text: "Due: {message}" },
  ];
  const rule = { version: 1, name: "Remind", trigger: { type: "message", text: "remind" }, steps };
  expect((await sandbox.operate("PUT", `/rules/${guild.id}`, [rule])).ok).toBe(true);
  guild.member.say("remind me", { channel });
  await expect.poll(() => texts(channel)).toContain("Noted");
  return {
    isPending: () => !texts(channel).includes("Due"),
    check: () => expect.poll(() => texts(channel)).toBe("remind me\nNoted: remind me\nDue: remind me"),
  };
}

async function tempban({ guild }) {
  const banned = guild.addUser("raider");
  await guild.mod.run("ban", { user: banned, duration: "20s" });
  return { isPending: () => banned.banned, check: () => expect.poll(() => banned.banned).toBe(false) };
}

export const beforeBackup = [cases, roleMenus, stocks, feeds, documentsAndWikis, emailCode, chargeback];
export const afterBackup = [
  openSettingsForm,
  liveGame,
  voiceRoom,
  musicQueue,
  conversation,
  unflushedCounters,
  memberInScreening,
];
export const timers = [waitingRule, tempban];

import { ApplicationFlags } from "discord-api-types/v10";
import { expect } from "../../harness.ts";
import { call, chatter, look, status, test, untilStatus } from "./helpers.ts";

test("each kind of event reaches its handler, trimmed", async ({ sandbox, guild, companion }) => {
  const { member, mod, bot } = guild;
  const question = mod.say("anyone?");
  const answer = member.say(`record ${bot.mention}`, { replyTo: question, files: [new File(["x"], "a.txt")] });
  answer.edit("edited");
  mod.react(answer, "👍");
  mod.unreact(answer, "👍");
  const newcomer = guild.addMember("newcomer", { pending: true });
  newcomer.edit({ pending: false, nick: "New", timeoutUntil: new Date(5_000), roles: new Set([guild.modRole]) });
  guild.ban(newcomer);
  guild.unban(newcomer);
  member.joinVoice(guild.voice, { self_mute: true });
  await companion.miss(() => mod.joinVoice());

  const user = { id: newcomer.id, username: "newcomer", bot: false };
  const inVoice = (person) => ({ userId: person.id, channelId: guild.voice.id, user: { id: person.id } });
  expect((await look(sandbox, guild)).recorded).toMatchObject([
    {
      ...{ kind: "messageCreate", id: answer.id, author: { id: member.id }, member: { roles: [] }, webhook: false },
      mentions: expect.arrayContaining([expect.objectContaining({ id: bot.id, bot: true })]),
      replyTo: { messageId: question.id, authorId: mod.id },
      attachments: [{ filename: "a.txt", size: 1 }],
      at: expect.any(Number),
    },
    { kind: "messageUpdate", content: "edited", editedAt: answer.editedAt.getTime() },
    { kind: "reactionAdd", messageId: answer.id, emoji: { name: "👍" }, member: { roles: [guild.modRole.id] } },
    { kind: "reactionRemove", userId: mod.id },
    { kind: "memberAdd", user, member: { pending: true, joinedAt: newcomer.joinedAt.getTime() } },
    { kind: "memberUpdate", member: { pending: false, nick: "New", timeoutUntil: 5_000, roles: [guild.modRole.id] } },
    { kind: "banAdd", user },
    { kind: "memberRemove", user },
    { kind: "banRemove", user },
    { kind: "voiceStateUpdate", ...inVoice(member), muted: true, deafened: false },
    { kind: "catchUp", voiceStates: [inVoice(mod), inVoice(member)] },
  ]);
});

test("a message costs no query and two row writes, even after a restart", async ({ sandbox, guild, companion }) => {
  const chat = chatter(guild);
  chat.say();
  await companion.settled();
  const queries = sandbox.bridge.queries.length;
  await sandbox.restart();
  chat.say(50);
  await companion.settled();

  const before = await look(sandbox, guild);
  chat.say();
  await companion.settled();
  const after = await look(sandbox, guild);
  expect(after.counts).toEqual(chat.expected);
  expect(after.rowsChanged - before.rowsChanged).toBe(2);
  expect(sandbox.bridge.queries.length).toBe(queries);
});

test("a failing handler stops neither its next event nor another feature", async ({
  sandbox,
  guild,
  companion,
  expectErrors,
}) => {
  expectErrors(/on purpose/);
  for (const text of ["!throw", "!reject", "!fine"]) guild.member.say(text);
  await companion.settled();
  expect(await look(sandbox, guild)).toMatchObject({
    fragile: ["!throw", "!reject", "!fine"],
    counts: { [guild.member.id]: 3 },
  });
  await sandbox.flushLogs();
  expect(sandbox.logs.filter((line) => line.level === "error" && line.guildId === guild.id)).toHaveLength(2);
});

test("a slow handler holds up only its own feature in its own server", async ({ sandbox, guild, companion }) => {
  const other = sandbox.discord.createGuild();
  const hold = guild.faults.inject("POST /channels/*/messages", { hold: true });
  for (const text of ["!post", "!second", "!third"]) guild.member.say(text);
  await hold.reached;
  other.member.say("!elsewhere");
  await companion.settled();
  expect(await look(sandbox, guild)).toMatchObject({ fragile: ["!post"], counts: { [guild.member.id]: 3 } });
  expect((await look(sandbox, other)).fragile).toEqual(["!elsewhere"]);

  hold.lift();
  await expect.poll(async () => (await look(sandbox, guild)).fragile).toEqual(["!post", "!second", "!third"]);
});

test("a list of who is in voice that is too long to wait costs no other event", async ({
  sandbox,
  guild,
  companion,
  expectErrors,
}) => {
  // The recorder cannot store it either.
  expectErrors(/"feature":"recorder"/);
  const hold = guild.faults.inject("POST /channels/*/messages", { hold: true });
  guild.member.say("!post");
  await hold.reached;
  const roles = Array.from({ length: 100 }, (_, index) => guild.addRole(`Role ${index}`));
  await companion.miss(() => {
    for (let index = 0; index < 1_000; index++) guild.addMember(`listener-${index}`, { roles }).joinVoice();
  });
  guild.member.say("!after");
  await companion.settled();
  hold.lift();
  await expect.poll(async () => (await look(sandbox, guild)).fragile).toEqual(["!post", "!after", "gap"]);
});

test("events waiting behind a slow handler outlast a restart", async ({ sandbox, guild, companion }) => {
  const hold = guild.faults.inject("POST /channels/*/messages", { hold: true });
  for (const text of ["!post", "!second", "!third"]) guild.member.say(text);
  await hold.reached;
  await companion.settled();
  await sandbox.restart();

  expect((await look(sandbox, guild)).alarmAt).toBeLessThanOrEqual(Date.now() + 30_000);
  await sandbox.clock.advance("30s");
  const { fragile, counts } = await look(sandbox, guild);
  expect(fragile).toEqual(["!post", "!second", "!third"]);
  expect(counts).toEqual({ [guild.member.id]: 3 });
});

test.for([
  ["the alarm", ({ sandbox }) => sandbox.clock.advance("30s")],
  ["the next event", ({ guild }) => guild.member.say("hello")],
])("a job whose timer a restart cut off is armed by %s", async ([, wake], { sandbox, guild, companion }) => {
  await sandbox.restart({ TIMERS_HANG: "true" });
  guild.member.say("!schedule");
  await companion.settled();
  await sandbox.restart();
  expect((await look(sandbox, guild)).alarmAt).toBeLessThanOrEqual(Date.now() + 30_000);

  await wake({ sandbox, guild });
  await expect.poll(async () => (await look(sandbox, guild)).fragile).toEqual(["!schedule", "errand"]);
});

test("a server that cannot take its events gets them later, and delays no other", async ({
  sandbox,
  guild,
  companion,
}) => {
  await look(sandbox, guild);
  sandbox.bridge.down();
  const cold = sandbox.discord.createGuild();
  const [warmChat, coldChat] = [chatter(guild), chatter(cold)];
  coldChat.say(3);
  warmChat.say(3);
  await expect.poll(async () => (await look(sandbox, guild)).counts).toEqual(warmChat.expected);
  await untilStatus(sandbox, { buffered: 4 });

  sandbox.bridge.heal();
  await companion.settled();
  expect((await look(sandbox, cold)).counts).toEqual(coldChat.expected);
});

test("a feature that is off hears nothing", async ({ sandbox, guild, companion }) => {
  await call(sandbox, guild, "turnOff", "fragile");
  guild.member.say("!ignored");
  await companion.settled();
  expect(await look(sandbox, guild)).toMatchObject({ fragile: [], counts: { [guild.member.id]: 1 } });
});

test("a server that is not allowed is not heard", async ({ sandbox, guild, companion }) => {
  await sandbox.restart({ ALLOWED_GUILD_IDS: guild.id });
  const stranger = sandbox.discord.createGuild();
  for (const { member } of [guild, stranger]) member.say("hello");
  await companion.settled();
  expect((await look(sandbox, guild)).counts).toEqual({ [guild.member.id]: 1 });
  expect((await look(sandbox, stranger)).counts).toEqual({});
});

test("a command that needs the companion works with it, and says so without", async ({ guild, companion }) => {
  expect((await guild.member.run("read")).text).toBe("Reading");
  expect(JSON.parse((await guild.member.run("vitals")).text)).toMatchObject({ buffered: expect.any(Number) });
  await companion.stop();
  for (const name of ["listen", "vitals"]) {
    const reply = await guild.member.run(name, {}, { until: "private" });
    expect(reply.text).toContain("live connection to Discord, which is currently offline");
  }
});

test("events whose acknowledgement is lost with the link are resent, and counted once", async ({
  sandbox,
  guild,
  companion,
}) => {
  const chat = chatter(guild);
  companion.link.loseReplies();
  chat.say();
  await expect.poll(async () => (await look(sandbox, guild)).counts).toEqual(chat.expected);
  companion.link.cut();
  chat.say(700);
  await untilStatus(sandbox, { online: false });
  const { term } = await status(sandbox);
  // The object must know the resent event from its storage, not its memory.
  await sandbox.restart();

  companion.link.restore();
  await companion.settled();
  expect((await look(sandbox, guild)).counts).toEqual(chat.expected);
  expect(await status(sandbox)).toMatchObject({ term, buffered: 0, overflow: 0 });
});

test("without an intent the bot names the switch and goes on", async ({ sandbox, guild, onTestFinished }) => {
  const { application } = sandbox.discord;
  const { flags } = application;
  application.flags = ApplicationFlags.GatewayGuildMembersLimited;
  const companion = await sandbox.upstreams.companions.attach(guild);
  onTestFinished(async () => {
    application.flags = flags;
    await companion.stop();
  });

  guild.member.say("secret");
  await companion.settled();
  expect(await look(sandbox, guild)).toMatchObject({ counts: { [guild.member.id]: 1 }, recorded: [{ content: "" }] });
  expect(companion.logs.some(({ message }) => message.includes('Turn on "Message Content Intent"'))).toBe(true);
  expect(await (await sandbox.fetch("/health")).json()).toEqual({
    status: "ok",
    companion: "online",
    refusedIntents: ["messageContent"],
  });
  expect((await guild.member.run("read")).text).toContain("Message Content Intent");
  expect((await guild.member.run("listen")).text).toBe("Listening");
});

test("a message has what a filter needs, even when it is forwarded", async ({ sandbox, guild, companion }) => {
  guild.admin.edit({ avatar: "abc" });
  const image = Object.assign(new File(["x"], "a.png"), { width: 640, height: 480 });
  guild.member.forward(guild.admin.say("record @everyone", { files: [image], sticker: "Wave" }));
  await companion.settled();
  const files = [{ filename: "a.png", width: 640, height: 480 }];
  expect((await look(sandbox, guild)).recorded.slice(-2)).toMatchObject([
    {
      ...{ mentionsEveryone: true, author: { member: { avatar: "abc" } }, attachments: files },
      sticker_items: [{ id: expect.any(String), name: "Wave" }],
    },
    { mentionsEveryone: false, attachments: [], forwardedAttachments: files },
  ]);
});

import { ChannelType } from "discord-api-types/v10";
import { expect, refusal, test } from "../../harness.ts";
import { audible, expectGone, hear, heardInOrder, playerShowing, playersIn, startMusic } from "../../support/music.ts";

const said = (guild) => guild.general.messages.map(({ text }) => text).join("\n");
const askedAbout = (guild, { id }) => guild.log.filter(({ path }) => path.endsWith(`/voice-states/${id}`)).length;
const long = { timeout: 60_000, interval: 200 };

test("the bot leaves with the last human, but not for a mute or while one stays", async ({ guild, companion }) => {
  const { member, mod } = guild;
  mod.joinVoice();
  await startMusic(guild, ["A"]);
  member.leaveVoice();
  mod.joinVoice(guild.voice, { self_mute: true });
  await companion.settled();
  expect((await mod.run("nowplaying")).text).toContain("Playing **A**");

  await companion.miss(() => mod.leaveVoice());
  await expectGone(guild, companion);
});

test("a leave event that arrives after the member is back ends nothing", async ({ guild, companion }) => {
  const { member } = guild;
  await startMusic(guild, ["A"]);
  guild.dispatch("VOICE_STATE_UPDATE", { ...member.voiceState(), channel_id: null });
  await expect.poll(() => askedAbout(guild, member)).toBe(2);
  member.joinVoice();
  await companion.settled();
  expect((await member.run("nowplaying")).text).toContain("Playing **A**");
});

test("/stop fetches a bot that was left behind in a channel", async ({ guild, companion }) => {
  expect((await guild.member.run("stop", {}, refusal)).text).toContain("Nothing is playing");
  guild.bot.joinVoice();
  await guild.member.run("stop");
  await expectGone(guild, companion);
});

test("/stop during a long outage of the gateway takes effect after it", async ({ guild, companion, sandbox }) => {
  const { gateway } = guild.world;
  await startMusic(guild, ["A"]);
  gateway.down = true;
  try {
    gateway.dropConnections();
    await expect.poll(async () => (await (await sandbox.fetch("/health")).json()).companion).toBe("offline");
    await guild.member.run("stop");
    await sandbox.clock.advance("10s");
    const failures = sandbox.logs.filter((line) => line.guildId === guild.id && line.message === "Job failed");
    expect(failures.filter(({ job }) => job === "music.resync").length).toBeGreaterThanOrEqual(4);
  } finally {
    gateway.down = false;
  }
  await expect.poll(() => guild.bot.voiceChannel, long).toBeUndefined();
  await expectGone(guild, companion);
});

test("a player that Discord never confirmed makes way for the next", async ({ guild, companion: _ }) => {
  guild.faults.inject("POST /channels/*/messages", { status: 502, afterApplying: true, times: 1 });
  const lastTry = guild.faults.inject("POST /channels/*/messages", { status: 403, code: 50013, times: 1 });
  await startMusic(guild, ["A"]);
  await lastTry.reached;
  const [unconfirmed] = playersIn(guild.general);
  await guild.member.run("nowplaying");
  await expect.poll(() => playersIn(guild.general).map((player) => player === unconfirmed)).toEqual([false]);
});

test("it follows a move, resets on a disconnect, and comes back for the next /play", async ({ guild, companion }) => {
  const { member, bot } = guild;
  const other = guild.addChannel("Other", { type: ChannelType.GuildVoice });
  guild.mod.joinVoice(other);
  await startMusic(guild, ["A", "B"]);
  bot.joinVoice(other);
  await expect.poll(() => guild.world.voice.calls.get(guild.id).sender).toBeDefined();
  await companion.settled();
  expect((await member.run("skip")).text).toBe(`Join <#${other.id}> to control the music.`);
  await guild.mod.run("skip");
  await hear(guild, "B");
  expect(bot.voiceChannel).toBe(other);

  bot.leaveVoice();
  await expectGone(guild, companion);
  await member.run("play", { query: "C" });
  await hear(guild, "C");
  member.leaveVoice();
  await expectGone(guild, companion);
});

test("a new companion goes on where the old one stopped, across a deploy", async ({ guild, companion, sandbox }) => {
  await startMusic(guild, ["A", "B"]);
  await guild.member.run("seek", { time: "1:00" });
  await expect.poll(() => audible(guild)?.positionMs).toBeGreaterThan(60_500);
  await companion.stop();
  await sandbox.restart();
  const heard = guild.world.voice.heardIn(guild);
  const stoppedAt = JSON.parse(heard.splice(0).at(-1).opus).positionMs;

  const successor = await sandbox.upstreams.companions.attach(guild);
  try {
    await hear(guild, "A");
    expect(Math.abs(JSON.parse(heard[0].opus).positionMs - stoppedAt)).toBeLessThan(10_000);
    successor.media.finish();
    await hear(guild, "B");
    await guild.member.run("stop");
  } finally {
    await successor.stop();
  }
});

test("a dropped voice connection or source is taken up again in place", async ({ guild, companion }) => {
  const { voice } = guild.world;
  await startMusic(guild, ["A", "B"]);
  const faults = [
    () => voice.hangUp(guild, 4015),
    () => voice.hangUp(guild, 4006),
    () => companion.media.finish({ brokeOff: true }),
  ];
  for (const fault of faults) {
    const before = voice.heardIn(guild).length;
    fault();
    await expect.poll(() => voice.heardIn(guild).length).toBeGreaterThan(before + 10);
  }
  expect(heardInOrder(guild)).toEqual(["A"]);
});

test("a failed track is reported and passed over; three in a row pause the queue", async ({ guild, companion }) => {
  for (const title of "BCD") companion.media.openProblems.set(title, "bot-check");
  await startMusic(guild, [..."ABCDE"]);
  companion.media.finish();
  await expect.poll(() => said(guild)).toMatch(/I skipped \*\*B\*\*.*blocking bots.*\*\*D\*\*.*I paused the music/s);
  await guild.member.run("resume");
  await hear(guild, "E");
  companion.media.finish();
  await playerShowing(guild.general, "The queue has ended");
  expect(guild.bot.voiceChannel).toBe(guild.voice);
});

test("turning the feature off ends the music", async ({ guild, companion }) => {
  await startMusic(guild, ["A"]);
  const page = await (await guild.admin.run("config")).select("Music");
  await page.click("Turn off");
  await expect.poll(() => guild.bot.voiceChannel).toBeUndefined();
  expect(companion.media.openCount).toBe(0);
});

test("close code 4017 is final, and reported", async ({ guild, companion, onTestFinished }) => {
  guild.world.voice.requiredDaveVersion = 99;
  onTestFinished(() => {
    guild.world.voice.requiredDaveVersion = 1;
  });
  guild.member.joinVoice();
  await guild.member.run("play", { query: "A" });
  await expect.poll(() => said(guild)).toContain("Discord rejected my voice encryption (DAVE)");
  await expectGone(guild, companion);
  const joins = guild.world.gateway.commands.filter(({ d }) => d.channel_id === guild.voice.id);
  expect(joins).toHaveLength(1);
});

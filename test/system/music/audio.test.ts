import { setTimeout as sleep } from "node:timers/promises";
import { encode } from "../../../tools/sandbox/music/encode.ts";
import { createToneMeter } from "../../../tools/sandbox/music/tone-meter.ts";
import { buildWav, TONE_LEVEL } from "../../../tools/sandbox/music/tunes.ts";
import { expect, test } from "../../harness.ts";
import { expectGone, hear, startMusic } from "../../support/music.ts";
import { startSite } from "./site.ts";

test("a tone plays through yt-dlp, ffmpeg and the voice library, and survives a crash", async ({ startSandbox }) => {
  // Each 20 s of the ladder has a pitch of its own, so the pitch tells the position.
  const ladder = buildWav([300, 400, 500, 600, 700, 800], 20);
  const second = await encode(buildWav([1000, 1200, 1400], 20), "webm", "-c:a", "libopus", "-b:a", "48k");
  const site = await startSite({ "/ladder.wav": ladder, "/second.webm": second });
  const [sandbox, ear] = await Promise.all([startSandbox(), createToneMeter()]);
  const { guild, discord, upstreams } = sandbox;
  const spawn = () => upstreams.companions.spawn({ variables: upstreams.jukebox.companionVariables });
  const active = await spawn();
  await expect.poll(async () => (await (await sandbox.fetch("/health")).json()).companion).toBe("online");

  const heard = discord.voice.heardIn(guild);
  const recent = () => heard.filter(({ at }) => at > performance.now() - 500);
  const tone = () => (recent().length < 8 ? undefined : ear.measure(recent()));
  const hearPitch = (hertz) =>
    expect.poll(() => tone()?.hertz, { timeout: 60_000, interval: 100 }).toBeCloseTo(hertz, -1);
  const { member } = guild;
  member.joinVoice();

  await member.run("play", { query: `${site.url}/ladder.wav` });
  await hearPitch(300);
  await expect.poll(() => upstreams.jukebox.panel.items()[0].text).toContain("D4 · 300 Hz");
  await member.run("play", { query: `${site.url}/second.webm` });
  await expect
    .poll(async () => (await member.run("queue")).text)
    .toMatch(/\*\*ladder\*\* · 2:00.*\*\*second\*\* · 1:00/s);

  await member.run("pause");
  await expect.poll(recent).toEqual([]);
  await member.run("resume");
  await member.run("seek", { time: "1:00" });
  await hearPitch(600);
  const { level } = tone();
  expect(level).toBeGreaterThan(TONE_LEVEL / 2);
  await member.run("volume", { percent: 50 });
  await expect.poll(() => tone()?.level / level).toBeCloseTo(0.5, 1);
  await member.run("volume", { percent: 100 });

  await member.run("skip");
  await hearPitch(1000);
  expect(second.includes(heard.at(-1).opus), "Opus passes through untouched").toBe(true);

  // From the top, it would go on in the first tone.
  const standby = await spawn();
  await member.run("seek", { time: "30" });
  await hearPitch(1200);
  await active.kill();
  await expect.poll(recent).toEqual([]);
  heard.length = 0;
  await expect.poll(() => heard.length, { timeout: 60_000 }).toBeGreaterThan(15);
  expect(ear.measure(heard.slice(0, 15)).hertz).toBeCloseTo(1200, -1);

  await member.run("play", { query: "any words" });
  await expect.poll(async () => (await member.run("queue")).text).toContain("**any words**");
  await member.run("seek", { time: "59" });
  await expect.poll(async () => (await member.run("queue")).text).toContain("`▶` **any words**");
  await expect.poll(() => tone()?.hertz).toBeLessThan(700);
  expect([...active.logs, ...standby.logs].filter(({ level }) => level === "error")).toEqual([]);
});

/** Not from the top, and from no later than it can have played to. */
function expectToGoOn([first], atMost) {
  const { positionMs } = JSON.parse(first.opus);
  expect(positionMs).toBeGreaterThan(0);
  expect(positionMs).toBeLessThanOrEqual(atMost);
}

test("a companion that is cut off stops playing, and goes on when it is back", async ({ guild, companion }) => {
  const began = Date.now();
  await startMusic(guild, ["A"]);
  companion.link.cut();
  await expect.poll(() => companion.media.openCount).toBe(0);
  await hear(guild, undefined);
  const atMost = Date.now() - began;
  const heard = guild.world.voice.heardIn(guild);
  heard.length = 0;
  companion.link.restore();
  await hear(guild, "A");
  expectToGoOn(heard, atMost);
});

test("time without a companion does not count as played", async ({ guild, companion, sandbox }) => {
  const began = Date.now();
  await startMusic(guild, ["A"]);
  await companion.settled();
  await companion.stop();
  const atMost = Date.now() - began;
  // So long that counting it would pass the bound.
  await sleep(atMost);
  const heard = guild.world.voice.heardIn(guild);
  heard.length = 0;
  const successor = await sandbox.upstreams.companions.attach(guild);
  try {
    await hear(guild, "A");
    expectToGoOn(heard, atMost);
    await successor.endMusic();
  } finally {
    await successor.stop();
  }
});

test("a call that Discord ends is joined again, unless the bot was disconnected", async ({ guild, companion }) => {
  const { voice } = guild.world;
  await startMusic(guild, ["A"]);
  voice.hangUp(guild, 4022);
  await hear(guild, undefined);
  await hear(guild, "A");

  voice.hangUp(guild, 4022);
  await hear(guild, undefined);
  guild.bot.leaveVoice();
  await expectGone(guild, companion);
});

test("a slow lookup goes on in a job, which says when it is queued", async ({ guild, companion }) => {
  const lookup = Promise.withResolvers();
  let lookups = 0;
  companion.media.beforeLookup = () => {
    lookups++;
    return lookup.promise;
  };
  guild.member.joinVoice();
  expect((await guild.member.run("playlist", { url: "A,B" })).text).toContain("taking a while");
  lookup.resolve();
  await hear(guild, "A");
  const announced = `${guild.member.mention} Added 2 tracks. Playing **A**.`;
  await expect.poll(() => guild.general.messages.map(({ text }) => text)).toContain(announced);
  expect(lookups).toBe(1);
});

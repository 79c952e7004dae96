import { ChannelType } from "discord-api-types/v10";
import { configure, expect, test } from "../../../test/harness.ts";
import {
  audible,
  expectGone,
  hear,
  heardInOrder,
  playerShowing,
  playersIn,
  startMusic,
} from "../../../test/support/music.ts";

test("/play joins deafened with DAVE, queues, and goes on to the next track", async ({ guild, companion }) => {
  const { member } = guild;
  member.joinVoice();
  expect((await member.run("play", { query: "A" })).text).toBe("Playing **A**.");
  await hear(guild, "A");
  expect(guild.bot.voiceState()).toMatchObject({ channel_id: guild.voice.id, self_deaf: true });
  await expect.poll(() => guild.world.voice.calls.get(guild.id).offeredKeys).toBe(true);

  const queued = await member.run("play", { query: "[B](x) @everyone" });
  expect(queued.text).toBe("**\\[B\\](x) \\@everyone** is number 1 in the queue.");
  expect(companion.media.resolvedAhead).toContain("[B](x) @everyone");
  companion.media.finish();
  await hear(guild, "[B](x) @everyone");

  expect((await member.run("stop")).text).toContain("Stopped");
  await expectGone(guild, companion);
});

test("a skip advances once, even with the track looping, and /previous goes back", async ({ guild, companion }) => {
  const { member } = guild;
  await startMusic(guild, ["A", "B", "C"]);
  expect((await member.run("loop")).text).toBe("Now looping the current track.");
  companion.media.finish();
  await expect.poll(() => heardInOrder(guild)).toEqual(["A", "A"]);

  expect((await member.run("skip")).text).toBe("Skipped **A**. Now playing **B**.");
  await hear(guild, "B");
  await companion.settled();
  expect((await member.run("previous")).text).toBe("Went back to **A**.");
  await expect.poll(() => heardInOrder(guild)).toEqual(["A", "A", "B", "A"]);
  expect(companion.media.openCount).toBe(1);
});

test("a skip that crosses the end of its track costs no second track", async ({ guild, companion }) => {
  await startMusic(guild, ["A", "B", "C"]);
  await companion.settled();
  companion.media.finish();
  const { text } = await guild.member.run("skip");
  const expected = text.includes("Skipped **A**") ? "B" : "C";
  await hear(guild, expected);
  await companion.settled();
  expect((await guild.member.run("nowplaying")).text).toContain(`Playing **${expected}**`);
});

test("pause, seek, resume and volume keep the place", async ({ guild, companion }) => {
  const { member } = guild;
  companion.media.durations.set("Radio", null);
  await startMusic(guild, ["A", "Radio"]);
  expect((await member.run("resume")).text).toContain("isn't paused");
  await member.run("pause");
  await hear(guild, undefined);
  expect((await member.run("seek", { time: "1:30" })).text).toBe("Jumped to 1:30.");
  expect((await member.run("seek", { time: "-10" })).text).toBe("Jumped to 1:20.");
  expect((await member.run("seek", { time: "3m" })).text).toBe("This track is only 3:00 long.");
  expect(audible(guild)).toBeUndefined();

  await member.run("resume");
  await expect.poll(() => audible(guild)?.positionMs).toBeGreaterThanOrEqual(80_000);
  await member.run("volume", { percent: 40 });
  await expect.poll(() => audible(guild)?.volume).toBe(40);
  expect(audible(guild).positionMs).toBeGreaterThan(80_000);

  await member.run("skip");
  expect((await member.run("seek", { time: "5" })).text).toContain("can't seek in a live stream");
});

test("the queue holds 500, pages long titles, and can be rearranged", async ({ guild, companion: _ }) => {
  const { member } = guild;
  member.joinVoice();
  const added = await member.run("playlist", { url: `900 x ${"*".repeat(190)}` });
  expect(added.text).toMatch(/^Added 501 tracks\..*the queue is limited to 500 tracks\.$/);
  expect((await member.run("play", { query: "More" })).text).toContain("The queue is full (500 tracks)");

  await member.run("remove", { position: 1 });
  await member.run("play", { query: "Last" });
  expect((await member.run("move", { from: 500, to: 15 })).text).toBe("**Last** is number 15 in the queue.");
  const pages = await guild.mod.run("queue");
  expect(pages.text).toMatch(/Queue: 501 tracks, 25:0\d:\d\d left/);
  expect((await pages.click("Next")).text).toContain(`\`15\` **Last** · 3:00 · ${member.mention}`);
  expect((await member.run("shuffle")).text).toBe("Shuffled 500 tracks.");
});

test("one player message follows the music, and its buttons work", async ({ guild, companion }) => {
  const { member, general } = guild;
  await startMusic(guild, ["A", "B"]);
  const player = await playerShowing(general, "Up next: **B**");
  expect(player.embeds[0]).toMatchObject({ title: "A", thumbnail: { url: "https://music.example/cover.png" } });

  await member.click(player, "Pause");
  expect(player.text).toContain("Paused");
  await hear(guild, undefined);
  await member.click(player, "Resume");
  await member.click(player, "Loop");
  await member.click(player, "Skip");
  await hear(guild, "B");
  await expect
    .poll(() => player.embeds[0])
    .toMatchObject({ title: "B", footer: { text: expect.stringContaining("Loop: track") } });
  expect(await guild.mod.click(player, "Queue")).toMatchObject({
    private: true,
    text: expect.stringContaining("**B**"),
  });
  expect((await guild.mod.click(player, "Skip")).text).toContain("to control the music");

  const elsewhere = guild.addChannel("elsewhere");
  await member.run("nowplaying", {}, { channel: elsewhere });
  const moved = await playerShowing(elsewhere, "Now playing");
  expect(playersIn(general)).toEqual([]);
  await member.click(moved, "Stop");
  await expect.poll(() => moved.deleted).toBe(true);
  await expectGone(guild, companion);
});

test("control takes the bot's channel and the DJ role; looking takes neither", async ({ guild, companion: _ }) => {
  const { member, mod, admin } = guild;
  expect((await member.run("play", { query: "A" })).text).toContain("Join a voice channel first");
  expect((await member.run("skip")).text).toContain("Nothing is playing");
  await startMusic(guild, ["A", "B"]);
  mod.joinVoice(guild.addChannel("Other", { type: ChannelType.GuildVoice }));
  for (const [name, options] of [["skip"], ["stop"], ["play", { query: "C" }]]) {
    const refusal = await mod.run(name, options);
    expect(refusal).toMatchObject({ private: true, text: `Join <#${guild.voice.id}> to control the music.` });
  }

  const dj = guild.addRole("DJ");
  await expect(configure(guild, "music", { "DJ mode": true })).rejects.toThrow("Choose a DJ role first");
  await configure(guild, "music", { "DJ mode": true, "DJ role": dj });
  expect((await member.run("skip")).text).toContain("DJ mode is on");
  expect((await member.run("queue")).text).toContain("**B**");
  expect((await member.run("nowplaying")).text).toContain("Playing **A**");
  admin.joinVoice();
  expect((await admin.run("pause")).text).toContain("Paused");
  member.addRole(dj);
  expect((await member.run("skip")).text).toContain("Now playing **B**");
});

test("the sixteenth action in half a minute is refused", async ({ guild }) => {
  const names = [...Array(8).fill("loop"), ...Array(8).fill("stop")];
  const replies = await Promise.all(names.map((name) => guild.member.run(name)));
  expect(replies.filter(({ text }) => text.includes("doing that too often"))).toHaveLength(1);
});

test("refusals name their cause", async ({ guild, companion }) => {
  const { member } = guild;
  const answer = async (query) => (await member.run("play", { query })).text;
  member.joinVoice();
  await companion.settled();
  for (const permission of ["Speak", "Connect"]) {
    guild.voice.overwrite(guild.bot, { deny: [permission] });
    expect(await answer("A")).toContain(`I'm missing ${permission} in`);
  }
  guild.voice.overwrite(guild.bot, { deny: [] });
  member.joinVoice(guild.addChannel("Stage", { type: ChannelType.GuildStageVoice }));
  expect(await answer("A")).toContain("in Stage channels");
  member.joinVoice();

  const causes = {
    outdated: "--update",
    "bot-check": "blocking bots",
    "age-gate": "age-restricted",
    "no-ffmpeg": "install",
  };
  for (const [problem, words] of Object.entries({ ...causes, "from-the-future": "couldn't play" })) {
    companion.media.lookupProblems.set(problem, problem);
    expect(await answer(problem)).toContain(words);
  }
  expect(guild.bot.voiceChannel).toBeUndefined();

  companion.media.staleCookies = true;
  expect(await answer("A")).toMatch(/^Playing .* cookies for that site have expired/);
  await companion.stop();
  expect(await answer("B")).toContain("offline");
  expect((await member.run("stop")).text).toContain("Stopped");
});

test("/stop calls off a lookup that is under way", async ({ guild, companion }) => {
  await startMusic(guild, ["A"]);
  const lookup = Promise.withResolvers();
  const reached = Promise.withResolvers();
  companion.media.beforeLookup = () => {
    reached.resolve();
    return lookup.promise;
  };
  const late = guild.member.run("play", { query: "B" });
  await reached.promise;
  await guild.member.run("stop");
  lookup.resolve();
  expect((await late).text).toContain("was stopped while I was looking");
  await expectGone(guild, companion);
});

test("a link to a DRM service gets the true reason, without a lookup", async ({ guild, companion }) => {
  const { member } = guild;
  member.joinVoice();
  companion.media.beforeLookup = () => Promise.reject(new Error("Not to be looked up"));
  expect(await member.run("play", { query: "https://open.spotify.com/track/abc?si=1" })).toMatchObject({
    private: true,
    text: expect.stringMatching(/^Spotify .*DRM.*title and artist/),
  });
  expect((await member.run("playlist", { url: "https://tidal.com/browse/album/1" })).text).toMatch(/^Tidal .*DRM/);
});

test("a link with a timestamp starts there, also behind another track", async ({ guild, companion }) => {
  const { member } = guild;
  const [first, second, tooLate] = ["a?t=95", "b#t=1m", "c?t=999"].map((path) => `https://music.example/${path}`);
  const startOf = (title) =>
    guild.world.voice
      .heardIn(guild)
      .map(({ opus }) => JSON.parse(opus))
      .find((packet) => packet.title === title)?.positionMs;
  member.joinVoice();
  expect((await member.run("play", { query: `Listen to this: ${first}` })).text).toContain("Starting at 1:35.");
  await member.run("play", { query: second });
  expect((await member.run("play", { query: tooLate })).text).not.toContain("Starting at");
  expect((await member.run("queue")).text).toMatch(/3 tracks, 6:[0-2]\d left/);
  await hear(guild, first);
  companion.media.finish();
  await hear(guild, second);
  companion.media.finish();
  await hear(guild, tooLate);
  expect([first, second, tooLate].map(startOf)).toEqual([95_000, 60_000, 0]);
});

test("/play with a link to a playlist says how to add all of it", async ({ guild, companion: _ }) => {
  guild.member.joinVoice();
  const reply = await guild.member.run("play", { query: "https://music.example/album/songs" });
  expect(reply.text).toContain("`/playlist`");
});

test("the player and the queue name who requested a track", async ({ guild, companion: _ }) => {
  await startMusic(guild, ["A"]);
  const named = `${guild.member.mention} (member)`;
  expect((await guild.mod.run("queue")).text).toContain(named);
  await playerShowing(guild.general, named);
});

test("without Embed Links the player is text, and still follows the music", async ({ guild, companion: _ }) => {
  const { member, general } = guild;
  const elsewhere = guild.addChannel("elsewhere");
  for (const channel of [general, elsewhere]) channel.overwrite(guild.bot, { deny: ["EmbedLinks"] });
  await startMusic(guild, ["A", "B"]);
  const player = await playerShowing(general, "Up next: **B**");
  await member.run("skip");
  expect(await playerShowing(general, "0 tracks in the queue")).toBe(player);
  await member.run("nowplaying", {}, { channel: elsewhere });
  await playerShowing(elsewhere, "**B**");
});

test("a deleted DJ role locks nobody out, and DJ mode asks for a new one", async ({ guild, companion: _ }) => {
  const { member, admin } = guild;
  const dj = guild.addRole("DJ");
  await configure(guild, "music", { "DJ mode": true, "DJ role": dj });
  dj.delete();
  member.joinVoice();
  expect((await member.run("play", { query: "A" })).text).toBe("Playing **A**.");
  expect((await admin.run("djmode", { on: true })).text).toContain("DJ role was deleted");
  await admin.run("djrole", { role: guild.addRole("New DJ") });
  expect((await member.run("skip")).text).toContain("DJ mode is on");
});

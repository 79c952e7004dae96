import { ChannelType } from "discord-api-types/v10";
import { VoiceEncryptionMode, VoiceOpcodes } from "discord-api-types/voice/v8";
import { expect, test } from "../../harness.ts";
import { expectGone, hear, heardInOrder, startMusic } from "../../support/music.ts";

const callIn = (guild) => guild.world.voice.calls.get(guild.id);
const joinsIn = ({ world, id }) => world.gateway.commands.filter(({ d }) => d.guild_id === id && d.channel_id).length;

/** The track that was playing before the fault goes on, in a new call. */
async function expectToGoOnAfter(guild, fault) {
  const call = callIn(guild);
  await fault();
  await expect.poll(() => callIn(guild) !== call && callIn(guild)?.offeredKeys).toBe(true);
  const heard = guild.world.voice.heardIn(guild);
  await expect.poll(() => heard.length).toBeGreaterThan(heard.length + 5);
  expect(heardInOrder(guild)).toEqual(["A"]);
}

test("it plays on a voice server without AES", async ({ guild, companion: _, onTestFinished }) => {
  const { voice } = guild.world;
  const { modes } = voice;
  onTestFinished(() => Object.assign(voice, { modes }));
  voice.modes = [VoiceEncryptionMode.AeadXChaCha20Poly1305RtpSize];
  await startMusic(guild, ["A"]);
  expect(callIn(guild).mode).toBe("aead_xchacha20_poly1305_rtpsize");
});

test("it follows its call to another voice server, without asking to join", async ({ guild, companion: _ }) => {
  await startMusic(guild, ["A"]);
  await expectToGoOnAfter(guild, () => guild.world.voice.failOver(guild));
  expect(joinsIn(guild)).toBe(1);
});

test("the queue outlives the gateway session that its call belonged to", async ({ guild, companion }) => {
  const { gateway } = guild.world;
  await startMusic(guild, ["A"]);
  await expectToGoOnAfter(guild, async () => {
    gateway.allowance.reset();
    gateway.invalidateSessions();
    await companion.settled();
    guild.bot.leaveVoice();
  });
});

test("DAVE proposals that do not fit cost a rejoin, not the process", async ({ guild, companion }) => {
  await startMusic(guild, ["A"]);
  const proposals = Buffer.from([0, 1, VoiceOpcodes.DaveMlsProposals, 0, 0]);
  await expectToGoOnAfter(guild, () => callIn(guild).socket.send(proposals));
  expect(companion.logs.map(({ message }) => message)).toContain("Voice encryption failed; rejoining the channel");
});

test("a move while it is connecting is followed", async ({ guild, companion }) => {
  const other = guild.addChannel("Other", { type: ChannelType.GuildVoice });
  guild.mod.joinVoice(other);
  guild.member.joinVoice();
  const moveOnArrival = ({ t, d }) => {
    if (t !== "VOICE_SERVER_UPDATE" || d.guild_id !== guild.id) return;
    guild.world.events.off("dispatch", moveOnArrival);
    guild.bot.joinVoice(other);
  };
  guild.world.events.on("dispatch", moveOnArrival);
  await guild.member.run("play", { query: "A" });
  await hear(guild, "A");
  await companion.settled();
  expect((await guild.member.run("skip")).text).toBe(`Join <#${other.id}> to control the music.`);
});

test("close code 4021 is final, and reported", async ({ guild, companion }) => {
  await startMusic(guild, ["A"]);
  guild.world.voice.hangUp(guild, 4021);
  await expect.poll(() => guild.general.messages.map(({ text }) => text).join()).toContain("couldn't connect to voice");
  await expectGone(guild, companion);
  expect(joinsIn(guild)).toBe(1);
});

import { ChannelType } from "discord-api-types/v10";
import { expect } from "../../../harness.ts";
import { configure } from "../support.ts";

/** Voice time that is running, the dates that have counts, and the time of the next post. */
async function weeklySummary({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const { admin, member, mod } = guild;
  await configure(guild, "weekly", "Weekly summary", { "Post in": guild.modLog });
  const readNextPost = async () =>
    /Weekly summary\W+Next (?:post )?(<t:\d+:R>)/.exec((await admin.run("status")).text)[1];
  const nextPost = await readNextPost();
  member.joinVoice();
  mod.say("hello");
  await expect
    .poll(async () => (await guild.addMember("reader").run("weekly")).text, { interval: 500 })
    .toContain(member.mention);
  return async () => {
    expect(await readNextPost()).toBe(nextPost);
    expect((await mod.run("mydata")).text).toContain("Weekly summary");
    member.leaveVoice();
    await sandbox.idle();
    expect((await admin.run("weekly")).text).toContain(member.mention);
  };
}

/** A room with only a guest in it, and a room that Discord created without answering. */
async function voiceRooms({ sandbox }) {
  const guild = sandbox.discord.createGuild();
  const { admin, member, mod } = guild;
  const lobby = guild.addChannel("Lobby", { type: ChannelType.GuildVoice });
  const listRooms = () => guild.channels.map(({ name }) => name).filter((name) => name.endsWith("'s room"));
  await configure(guild, "voice-rooms", "Voice rooms", { Lobbies: [lobby] });
  member.joinVoice(lobby);
  await expect.poll(() => member.voiceChannel.name).toBe("member's room");
  mod.joinVoice(member.voiceChannel);

  guild.faults.inject("POST /guilds/*/channels", { status: 502, times: 1, afterApplying: true });
  const outage = guild.faults.inject("GET /guilds/*/channels", { status: 502 });
  admin.joinVoice(lobby);
  await outage.reached;
  return async () => {
    outage.lift();
    member.leaveVoice();
    await expect.poll(() => admin.voiceChannel.name, { timeout: 120_000 }).toBe("admin's room");
    await sandbox.idle();
    expect(listRooms()).toEqual(["member's room", "admin's room"]);
    for (const person of [mod, admin]) person.leaveVoice();
    await expect.poll(listRooms).toEqual([]);
  };
}

export const afterBackup = [weeklySummary, voiceRooms];

import { ChannelType } from "discord-api-types/v10";
import { configure, expect, test } from "../harness.ts";

test("a room is not taken for empty before the event for its owner's move", async ({ guild, companion, sandbox }) => {
  const lobby = guild.addChannel("Lobby", { type: ChannelType.GuildVoice });
  await configure(guild, "voice-rooms", { Lobbies: [lobby] });
  const slow = guild.faults.inject("POST /guilds/*/channels", { hold: true });
  guild.member.joinVoice(lobby);
  await slow.reached;
  guild.member.leaveVoice();
  guild.member.joinVoice(lobby);
  await companion.settled();
  companion.link.cut();
  slow.lift();
  await sandbox.idle();
  expect(guild.member.voiceChannel?.name).toBe("member's room");

  companion.link.restore();
  guild.member.leaveVoice();
  await expect.poll(() => guild.channels.some(({ name }) => name === "member's room")).toBe(false);
});

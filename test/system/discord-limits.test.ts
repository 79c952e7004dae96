import { ChannelType } from "discord-api-types/v10";
import { configure, expect, test } from "../harness.ts";
import { setRules } from "../support/rules.ts";

test("a full category is explained in the lobby", async ({ guild, companion: _ }) => {
  const parent_id = guild.addChannel("Rooms", { type: ChannelType.GuildCategory }).id;
  const [lobby] = Array.from({ length: 50 }, (_, n) =>
    guild.addChannel(`${n}`, { type: ChannelType.GuildVoice, parent_id }),
  );
  await configure(guild, "voice-rooms", { Lobbies: [lobby] });
  guild.member.joinVoice(lobby);
  await expect
    .poll(() => lobby.messages[0]?.text)
    .toContain("The lobby's category has reached Discord's limit of 50 channels");
});

test("reading a voice channel's chat takes Connect", async ({ guild }) => {
  const channel = guild.voice;
  const spam = guild.member.say("spam", { channel });
  channel.overwrite(guild.botRole, { deny: ["Connect"] });
  expect((await guild.mod.run("nuke", { count: 1 }, { channel })).text).toContain(
    `I'm missing Connect in ${channel.mention}`,
  );
  channel.overwrite(guild.botRole, {});
  await guild.mod.run("nuke", { count: 1 }, { channel });
  expect(spam.deleted).toBe(true);
});

test("what Discord blocks is explained, and is no bug", async ({ guild, sandbox, companion: _ }) => {
  const steps = [
    { type: "react", emoji: "👍" },
    { type: "send", text: "{message}" },
  ];
  await setRules(sandbox, guild, { trigger: { type: "message", text: "hi" }, steps });
  const [react, post] = ["PUT /channels/*/messages/*/reactions/*/@me", "POST /channels/*/messages"];
  for (const [call, status, code, advice] of [
    [react, 403, 90001, "its author has blocked me"],
    [react, 403, 30010, "maximum number of reactions"],
    [post, 400, 240000, "as harmful"],
    [post, 403, 400001, "disabled file uploads"],
  ]) {
    guild.faults.inject(call, { status, code, times: 1 });
    guild.member.say("hi");
    await sandbox.idle();
    expect((await guild.admin.run("rules list")).text).toContain(advice);
  }
});

test("a server's own command can be named in Hindi or Thai", async ({ guild, sandbox }) => {
  const names = ["नमस्ते", "สวัสดี"];
  const steps = [{ type: "send", text: "Hello" }];
  await setRules(
    sandbox,
    guild,
    ...names.map((name) => ({ trigger: { type: "command", name, description: "Greets" }, steps })),
  );
  await expect.poll(() => guild.member.commands().map(({ name }) => name)).toEqual(expect.arrayContaining(names));
  expect((await guild.member.run(names[0])).text).toBe("Hello");
});

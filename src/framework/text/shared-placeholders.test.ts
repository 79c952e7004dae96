import { ChannelType } from "discord-api-types/v10";
import { configure, expect, test } from "../../../test/harness.ts";
import { botSaid } from "../../../test/support/messages.ts";
import { setRules } from "../../../test/support/rules.ts";

const send = (text) => ({ type: "send", text });
const trigger = { type: "message", text: "go" };

test("welcomes, rules and room names share the placeholders, except for {user}", async ({
  guild,
  sandbox,
  companion: _,
}) => {
  const shared = "{User.Nickname} {name} {user.name} {SERVER} {guild} {membercount} {count} {user.mention} {user}";
  const ids = "{user.id} {server.id} {guild.id}";
  const lobby = guild.addChannel("Lobby", { type: ChannelType.GuildVoice });
  await configure(guild, "welcome", { Channel: guild.modLog, Message: `${shared} ${ids}` });
  await configure(guild, "voice-rooms", {
    Lobbies: [lobby],
    "Room name": "{User} {user.name} {guild} {memberCount} {user.mention}",
  });
  expect((await setRules(sandbox, guild, { trigger, steps: [send(`${shared} ${ids}`)] })).warnings).toEqual([]);

  const person = guild.addUser("ann");
  person.nick = "*{count}";
  person.join();
  person.say("go");
  person.joinVoice(lobby);
  await sandbox.idle();

  const expected = (user) =>
    `\\*{count} \\*{count} ann Sandbox Sandbox 6 6 ${person.mention} ${user} ${person.id} ${guild.id} ${guild.id}`;
  expect(botSaid(guild, guild.modLog).at(-1)).toBe(expected(person.mention));
  expect(botSaid(guild)).toEqual([expected("\\*{count}")]);
  expect(person.voiceChannel.name).toBe("*{count} ann Sandbox 6 @*{count}");
});

test("a rule's own variable wins, and a typo gets a suggestion", async ({ guild, sandbox, companion: _ }) => {
  const set = (name, value) => ({ type: "set_variable", name, value });
  const steps = [set("server", "play.example"), set("count", "3"), send("{server} {Server} {count} {guild} {sever}")];
  const { warnings } = await setRules(sandbox, guild, { trigger, steps });
  expect(warnings).toEqual([expect.stringContaining("Unknown placeholder {sever}. Did you mean {server}?")]);
  guild.member.say("go");
  await sandbox.idle();
  expect(botSaid(guild)).toEqual(["play.example play.example 3 Sandbox {sever}"]);
});

test("a saved room name may contain other braces, but a new one may not", async ({ guild, sandbox, companion: _ }) => {
  const lobby = guild.addChannel("Lobby", { type: ChannelType.GuildVoice });
  await sandbox.sql("insert into guild_settings (guild_id, section, value) values ($1, 'voice-rooms', $2)", [
    guild.id,
    JSON.stringify({ name: "{VIP} {user}" }),
  ]);
  await configure(guild, "voice-rooms", { Lobbies: [lobby] });
  await expect(configure(guild, "voice-rooms", { "Room name": "{username}" })).rejects.toThrow(
    "Did you mean {user.name}?",
  );
  guild.member.joinVoice(lobby);
  await sandbox.idle();
  expect(guild.member.voiceChannel.name).toBe("{VIP} member");
});

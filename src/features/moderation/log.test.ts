import { ChannelType } from "discord-api-types/v10";
import { configure, expect, test } from "../../../test/harness.ts";

test("links and mentions in a reason work everywhere, beside names, and ping nobody", async ({ guild, sandbox }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  const reason = `Insulted <@${guild.admin.id}>, see https://pics.example/shot_12_a.png`;
  const reply = await guild.mod.run("warn", { user: guild.member, reason });
  await sandbox.idle();
  const list = await guild.admin.run("cases", { user: guild.member });
  for (const shown of [reply, guild.modLog.messages[0], guild.member.dms[0], list]) {
    expect(shown).toMatchObject({ text: expect.stringContaining(reason), pinged: [] });
  }
  for (const { text } of [guild.modLog.messages[0], list]) expect(text).toContain(`<@${guild.mod.id}> (mod)`);
});

test("a list names the people in a case that stores no names", async ({ guild, sandbox }) => {
  const former = guild.addUser("former");
  await sandbox.sql(
    `insert into moderation_cases (guild_id, number, action, state, user_id, moderator_id, created_at, expires_at)
     values ($1, 1, 'ban', 'active', $2, $3, now(), now() + interval '9 days')`,
    [guild.id, guild.member.id, former.id],
  );
  expect((await guild.mod.run("banlist")).text).toMatch(/\(member\).*\(former\)/);
});

test("the log can be a thread, even after it is archived", async ({ guild, sandbox }) => {
  const thread = guild.addThread(guild.modLog, "Cases");
  await guild.admin.run("setlog", { channel: thread });
  thread.set({ archived: true });
  await guild.mod.run("warn", { user: guild.member, reason: "Careful" });
  await sandbox.idle();
  expect(thread.messages.at(-1).text).toContain("Case #1: Warning");
});

test("the log can be a forum, which gets a post for a tempban and one for its end", async ({ guild, sandbox }) => {
  const forum = guild.addChannel("cases", { type: ChannelType.GuildForum });
  await configure(guild, "moderation", { "Log channel": forum });
  await guild.mod.run("ban", { user: guild.member, duration: "1h" });
  await sandbox.clock.advance("1h");
  expect(guild.threads.map(({ name, messages }) => [name, /expired/.test(messages[0]?.text)])).toEqual([
    ["Case #1: Tempban", false],
    ["Case #1: Tempban", true],
  ]);
});

test("a log that has lost Embed Links gets the case as text", async ({ guild, sandbox }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  guild.modLog.overwrite(guild.botRole, { allow: ["ViewChannel"], deny: ["EmbedLinks"] });
  await guild.mod.run("warn", { user: guild.member, reason: `Insulted <@${guild.admin.id}>` });
  await sandbox.idle();
  expect(guild.modLog.messages[0]).toMatchObject({ content: expect.stringContaining("Case #1"), pinged: [] });
});

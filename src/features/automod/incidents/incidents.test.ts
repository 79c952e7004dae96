import { readCases } from "../../../../test/cases.ts";
import { configure, expect, refusal, test } from "../../../../test/harness.ts";
import { botMessages } from "../../../../test/support/messages.ts";

const scam = "Free Nitro for everyone, claim yours here: https://nitro-gift.example/claim `@everyone`";

test("a burst is one incident, and “False positive” takes it back", async ({ guild, sandbox, companion: _ }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  expect((await guild.admin.run("automod preset", { level: "standard" })).text).toMatch(/Standard.*Timeout for/s);
  const channels = ["a", "b", "c", "d", "e"].map((name) => guild.addChannel(name));
  const fromStaff = channels.map((channel) => guild.mod.say(scam, { channel }));
  const messages = channels.map((channel) => guild.member.say(scam, { channel }));
  await sandbox.clock.advance("10s");

  expect(messages.every(({ deleted }) => deleted)).toBe(true);
  expect(fromStaff.some(({ deleted }) => deleted)).toBe(false);
  expect(guild.member.timedOut).toBe(true);
  expect(guild.member.dms).toHaveLength(1);
  const [post, ...others] = botMessages(guild, guild.modLog);
  expect(others).toEqual([]);
  expect(post.text).toMatch(/deleted 5 messages.*case #1.*```\nFree Nitro[^`]*\n```/s);
  expect(post.pinged).toEqual([]);

  const bystander = guild.addMember("bystander");
  expect((await bystander.click(post, "False positive", refusal)).text).toContain("Timeout Members");
  expect((await guild.mod.click(post, "False positive")).text).toContain("lifted");
  expect(guild.member.timedOut).toBe(false);
  expect(await readCases(sandbox, guild)).toMatchObject([{ source: "automod", voided_by: guild.mod.id }]);
  expect(post.text).toMatch(/false positive.*Free Nitro/s);
  expect(post.components).toEqual([]);
});

test("the preset says what is missing", async ({ guild }) => {
  guild.botRole.revoke("ManageMessages");
  const { text } = await guild.admin.run("automod preset", { level: "relaxed" });
  expect(text).toMatch(/live connection.*Manage Messages.*\/setlog/s);
  expect((await guild.admin.run("automod preset", { level: "off" })).text).toContain("off");
  expect((await guild.admin.run("automod status")).text).toContain("Automod is off");
});

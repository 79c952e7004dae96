import { configure, expect, test } from "../../../test/harness.ts";

test("/config shows what each filter does, and changing the preset keeps an admin's changes", async ({ guild }) => {
  await configure(guild, "automod-words", { words: "turnip, scam*" });
  await configure(guild, "automod-spam", { messageRate: "5 messages per 10 seconds" });
  const page = await configure(guild, "automod", { preset: "strict" });
  expect(page.text).toContain("2 blocked words → Warn");
  expect(page.text).toContain("More than 5 messages in 10 seconds → Timeout for 1 hour");
});

test("only someone who can ban can make a filter ban", async ({ guild }) => {
  const manager = guild.addMember("manager", { roles: [guild.addRole("Managers", { permissions: ["ManageGuild"] })] });
  const page = await (await manager.run("config")).select("automod");
  const refused = await (await page.click("Edit Blocked words")).submit({ action: "ban" });
  expect(refused.text).toContain("Ban Members");
  expect((await configure(guild, "automod-words", { action: "ban" })).text).toContain("Action: Delete and ban");
});

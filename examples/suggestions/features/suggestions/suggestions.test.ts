import { configure, expect, test } from "edgewise/testing";

test("members vote on a suggestion until its result is announced", async ({ guild, sandbox }) => {
  const results = guild.addChannel("results");
  await configure(guild, "suggestions", { "Results channel": results, "Voting time": "2h" });
  const { message } = await guild.member.run("suggest", { idea: "Add a movie night" });

  await guild.member.click(message, "Upvote");
  await guild.mod.click(message, "Downvote");
  expect(message.text).toContain("1 for, 1 against");
  await guild.mod.click(message, "Upvote");
  expect(message.text).toContain("2 for, 0 against");

  await sandbox.clock.advance("2h");
  expect(results.messages.map(({ text }) => text)).toEqual([
    "Voting has ended with 2 for and 0 against: Add a movie night",
  ]);
  const late = await guild.admin.click(message, "Downvote", { until: "private" });
  expect(late.text).toContain("Voting on this suggestion has ended.");
});

test("the result is announced even if its timer is lost", async ({ guild, sandbox }) => {
  const results = guild.addChannel("results");
  await configure(guild, "suggestions", { "Results channel": results, "Voting time": "2h" });
  await guild.member.run("suggest", { idea: "Add a book club" });

  await sandbox.wipe();
  await sandbox.clock.advance("3h", { cron: true });
  expect(results.messages).toHaveLength(1);
});

import { expect, refusal, test } from "../../../../test/harness.ts";

test("a timeout can be edited and removed, and its log post follows", async ({ guild, sandbox }) => {
  const { mod, member } = guild;
  const minutesLeft = () => Math.round((member.timeoutUntil - sandbox.clock.now()) / 600_000) * 10;
  await guild.admin.run("setlog", { channel: guild.modLog });
  await mod.run("timeout", { user: member, duration: "1h", reason: "Spma" });
  await mod.run("case edit", { number: 1, duration: "3h", reason: "Spam" });
  await sandbox.idle();
  expect(minutesLeft()).toBe(180);
  expect(guild.modLog.messages).toMatchObject([{ text: expect.stringMatching(/3 hours.*Spam.*Edited/s) }]);
  expect((await mod.run("case edit", { number: 1, duration: "permanent" })).text).toContain("can't be permanent");

  expect((await mod.run("untimeout", { user: member })).text).toMatch(/Removed the timeout.*Case #2/s);
  expect(member.timedOut).toBe(false);
  expect((await mod.run("untimeout", { user: member }, refusal)).text).toContain("isn't timed out");
  expect((await mod.run("case edit", { number: 1, duration: "4h" })).text).toContain("replaced or lifted");
});

test("a voided case leaves the history, but its punishment continues", async ({ guild }) => {
  const { mod, member } = guild;
  await mod.run("warn", { user: member, reason: "Spam" });
  await mod.run("timeout", { user: member, duration: "1h" });
  expect((await mod.run("userinfo", { user: member })).text).toMatch(
    /Timed out until.*Account created.*Joined.*1 warning · 1 timeout/s,
  );

  const reply = await mod.run("case delete", { number: 2, reason: "Wrong person" });
  expect(reply.text).toMatch(new RegExp(`still timed out.*Voided.*<@${mod.id}>.*Wrong person`, "s"));
  expect(member.timedOut).toBe(true);
  expect((await mod.runOn("User info", member)).text).not.toContain("1 timeout");
  expect((await mod.run("cases", { user: member, voided: true })).text).toMatch(/2 cases.*void/s);
});

test("only staff and a note's author ever see a note", async ({ guild }) => {
  const { mod, member } = guild;
  const exportData = async (person) => (await fetch((await person.run("mydata")).message.attachments[0].url)).text();
  await mod.run("warn", { user: member, reason: "Spam" });
  await guild.admin.run("case note", { number: 1, text: "Probably an alt" });
  expect(await mod.run("case view", { number: 1 })).toMatchObject({
    private: true,
    text: expect.stringContaining("Probably an alt"),
  });
  const exports = await Promise.all([member, mod, guild.admin].map(exportData));
  expect(exports.map((text) => text.includes("Probably an alt"))).toEqual([false, false, true]);
  expect(exports[0]).not.toContain(mod.id);
});

import { expect, test } from "../../../test/harness.ts";

test("one command logs what a message said before it was edited and deleted", async ({ guild, sandbox, companion }) => {
  expect((await guild.admin.run("eventlog setup", { channel: guild.modLog })).text).toContain(
    "keep new messages for 1 day",
  );
  const message = guild.member.say("See https://example.com");
  message.addPreview({ type: "link", title: "A preview" });
  guild.member.editMessage(message, "**Never mind**");
  message.addPreview({ type: "link", title: "Another preview" });
  guild.as(guild.mod).deleteMessage(message);
  await companion.settled();
  await sandbox.clock.advance("3s");

  expect(guild.modLog.messages).toHaveLength(1);
  const [edit, deletion, ...rest] = guild.modLog.messages[0].embeds;
  expect(edit.description).toContain("Before:\n> See https://example.com\nAfter:\n> \\*\\*Never mind\\*\\*");
  expect(deletion.description).toContain(`By: <@${guild.mod.id}> (mod)`);
  expect(rest).toEqual([]);
});

import { configure, expect } from "../../../test/harness.ts";
import { test } from "../../../test/support/minecraft.ts";

test("a restricted member can neither free their address nor take a role", async ({ home, sandbox }) => {
  const { guild, restricted, staffChannel: channel } = home;
  const member = guild.addMember("buyer", { roles: [restricted] });
  const verified = home.role("Verified");
  await sandbox.sql("insert into email_verifications values ($1, $2, 'v1:x', $3)", [guild.id, member.id, verified.id]);
  const erased = await (await (await member.run("mydata")).click("Delete my data")).click("Delete");
  expect(erased.text).toContain("can't be deleted while your roles are restricted");
  expect(await sandbox.sql("select from email_verifications where user_id = $1", [member.id])).toHaveLength(1);

  await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": verified });
  await guild.admin.run("email", {}, { channel });
  const form = await member.click(channel.messages[0], "Verify");
  expect((await form.submit({ "Email address": "a@example.edu" })).text).toContain("are restricted");
  await configure(guild, "email", { "Allowed domains": "", "Verified role": null });

  const color = home.role("Red");
  await (await guild.admin.run("rolemenu", {}, { channel })).submit({ Title: "Colors", Roles: [color] });
  expect((await member.click(channel.messages[1], color.name)).text).toContain("are restricted");
  await (await guild.admin.run("rolemenu", { menu: "Colors" })).click("Remove");
  expect(member.roles.size).toBe(1);
});

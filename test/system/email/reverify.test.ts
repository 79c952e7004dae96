import { configure, cutConnection, expect, test } from "../../harness.ts";
import { runsOf } from "../../support/jobs.ts";

async function questionAboutMember(guild, sandbox) {
  const role = guild.addRole("Verified");
  await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": role });
  await sandbox.sql("insert into email_verifications values ($1, $2, 'hash', $3, now() - interval '1 day')", [
    guild.id,
    guild.member.id,
    role.id,
  ]);
  return guild.admin.run("reverify");
}

const reminded = (person) =>
  expect.poll(() => person.dms.map(({ text }) => text)).toEqual([expect.stringContaining("To keep your role")]);

test("a deadline that was saved is announced, though the reply was lost", async ({ guild, sandbox, expectErrors }) => {
  expectErrors(cutConnection);
  const question = await questionAboutMember(guild, sandbox);
  sandbox.bridge.dropNextReply(/update "email_verifications"/);
  await question.click("Ask them");
  const due = "select from email_verifications where guild_id = $1 and renew_by is not null";
  expect(await sandbox.sql(due, [guild.id])).toHaveLength(1);
  await reminded(guild.member);
});

test("a reminder that meets an outage is sent later", async ({ guild, sandbox }) => {
  const question = await questionAboutMember(guild, sandbox);
  guild.faults.inject("POST /users/@me/channels", { status: 503, times: 4 });
  await question.click("Ask them");
  await reminded(guild.member);
});

test("a reminder that Discord refuses is not tried again", async ({ guild, sandbox }) => {
  const question = await questionAboutMember(guild, sandbox);
  guild.faults.inject("POST /users/@me/channels", { status: 403, code: 50001 });
  await question.click("Ask them");
  await expect.poll(() => runsOf(sandbox, guild, "email.announce-deadline")).toBe(1);
  expect(await runsOf(sandbox, guild, "email.announce-deadline", "failed")).toBe(0);
});

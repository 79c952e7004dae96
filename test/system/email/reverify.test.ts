import { configure, cutConnection, expect, test } from "../../harness.ts";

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
  await question.click("Send request");
  const due = "select from email_verifications where guild_id = $1 and renew_by is not null";
  expect(await sandbox.sql(due, [guild.id])).toHaveLength(1);
  await reminded(guild.member);
});

test("a reminder that meets an outage is sent later", async ({ guild, sandbox }) => {
  const question = await questionAboutMember(guild, sandbox);
  guild.faults.inject("POST /users/@me/channels", { status: 503, times: 4 });
  await question.click("Send request");
  await sandbox.clock.advance("5s");
  await reminded(guild.member);
});

test("a reminder that Discord refuses is not tried again", async ({ guild, sandbox }) => {
  const question = await questionAboutMember(guild, sandbox);
  const closed = guild.faults.inject("POST /users/@me/channels", { status: 403, code: 50001 });
  await question.click("Send request");
  await sandbox.clock.advance("1m");
  expect(closed.hits).toBe(1);
  expect(sandbox.logs.filter((line) => line.guildId === guild.id && line.message === "Job failed")).toEqual([]);
});

test("warnings that need more calls than one run may make are all sent, each once", async ({ guild, sandbox }) => {
  const role = guild.addRole("Verified");
  await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": role });
  const students = Array.from({ length: 10 }, (_, index) => guild.addMember(`student${index}`, { roles: [role] }));
  await sandbox.sql(
    "insert into email_verifications select $1, id, id, $2, now() - interval '2 days' from unnest($3::text[]) id",
    [guild.id, role.id, students.map(({ id }) => id)],
  );
  students[0].closeDms();
  await (await guild.admin.run("reverify", { older_than: "1d" })).click("Send request");
  await sandbox.idle();
  expect(students.map(({ dms }) => dms.length)).toEqual([0, ...Array(9).fill(1)]);
  expect(guild.general.messages.flatMap(({ pinged }) => pinged)).toContain(students[0].id);
  const attempts = guild.log.filter(
    ({ method, path }) => method === "GET" && path.endsWith(`/members/${students[0].id}`),
  );
  expect(attempts).toHaveLength(1);
});

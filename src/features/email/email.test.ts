import { configure, expect, test } from "../../../test/harness.ts";

async function setUp(guild, sandbox) {
  const role = guild.addRole("Verified");
  await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": role });
  await guild.admin.run("email");
  const [panel] = guild.general.messages;
  const { inbox } = sandbox.upstreams.mail;
  const ask = async (person, address) => (await person.click(panel, "Verify")).submit({ "Email address": address });
  const enter = async (person, Code) => (await (await person.click(panel, "I have a code")).submit({ Code })).text;
  const lastCode = () => /\d{8}/.exec(inbox.at(-1).text)[0];
  async function verify(person, address) {
    await ask(person, address);
    return enter(person, lastCode());
  }
  return { role, inbox, ask, enter, lastCode, verify };
}

const erase = async (person) => (await (await person.run("mydata")).click("Delete my data")).click("Delete");

test("a mailed code grants the role once, and the address is kept nowhere", async ({ guild, sandbox }) => {
  const { role, inbox, ask, enter, lastCode } = await setUp(guild, sandbox);
  expect((await ask(guild.member, "ada@notexample.edu")).text).toContain(
    "only accepts email addresses from example.edu",
  );
  const sent = await ask(guild.member, " Lovelace+x@Stud.Example.edu");
  expect(sent.private).toBe(true);
  expect(inbox).toMatchObject([{ recipients: ["Lovelace@stud.example.edu"], from: { address: "bot@example.org" } }]);
  expect(inbox[0].headers.filter(({ value }) => /lovelace/i.test(value)).map(({ key }) => key)).toEqual(["to"]);

  const code = lastCode();
  expect(await enter(guild.mod, code)).toContain("don't have an active code");
  const done = await (await sent.click("Enter the code")).submit({ Code: `${code.slice(0, 4)} ${code.slice(4)}` });
  expect(done.text).toContain("You're verified");
  expect(guild.member.roles.has(role)).toBe(true);
  expect(await enter(guild.member, code)).toContain("don't have an active code");
  const rows = await sandbox.sql("select * from email_verifications where guild_id = $1", [guild.id]);
  expect(rows).toHaveLength(1);
  await sandbox.flushLogs();
  expect(JSON.stringify([rows, sandbox.logs])).not.toMatch(/lovelace/i);
});

test("five wrong tries spend a code, also when they come at once", async ({ guild, sandbox }) => {
  const { ask, enter, lastCode } = await setUp(guild, sandbox);
  await ask(guild.member, "ada@example.edu");
  const wrong = lastCode() === "00000000" ? "11111111" : "00000000";
  const answers = await Promise.all(Array.from({ length: 7 }, () => enter(guild.member, wrong)));
  expect(answers.filter((text) => text.includes("is incorrect"))).toHaveLength(5);
  expect(await enter(guild.member, lastCode())).toContain("don't have an active code");
});

test("sending is limited for a member and for an address", async ({ guild, sandbox }) => {
  const { ask, inbox } = await setUp(guild, sandbox);
  for (const person of [guild.member, guild.member, guild.member]) await ask(person, "ada@example.edu");
  expect((await ask(guild.member, "other@example.edu")).text).toContain("doing that too often");
  for (const person of [guild.mod, guild.mod]) await ask(person, "ada+more@example.edu");
  expect((await ask(guild.admin, "ADA@example.edu")).text).toContain("doing that too often");
  expect(inbox).toHaveLength(5);
});

test("an address serves one account, and erasing frees it only with the role", async ({ guild, sandbox }) => {
  const { role, verify, enter, lastCode } = await setUp(guild, sandbox);
  await verify(guild.member, "ada@example.edu");
  expect(await verify(guild.mod, "ADA+alt@example.edu")).toContain("verified by another account");

  role.moveAbove(guild.botRole);
  expect((await erase(guild.member)).text).toContain("deleted, except for the following:\n- **Email verification**");
  role.moveBelow(guild.botRole);
  expect(await enter(guild.mod, lastCode())).toContain("verified by another account");

  await erase(guild.member);
  expect(await enter(guild.mod, lastCode())).toContain("You're verified");
  expect([guild.member.roles.has(role), guild.mod.roles.has(role)]).toEqual([false, true]);
});

test("failures are explained, and cost no code", async ({ guild, sandbox }) => {
  const { ask, enter, lastCode } = await setUp(guild, sandbox);
  sandbox.upstreams.mail.refuse(550);
  expect((await ask(guild.member, "nobody@example.edu")).text).toContain("rejected that address");
  sandbox.upstreams.mail.refuse(451);
  const failed = await ask(guild.member, "babbage@example.edu");
  expect(failed.text).toContain("couldn't send the email");
  sandbox.upstreams.mail.heal();
  await (await failed.click("Edit and try again")).submit();

  guild.botRole.revoke("ManageRoles");
  expect(await enter(guild.member, lastCode())).toContain("I'm missing Manage Roles");
  guild.botRole.grant("ManageRoles");
  expect(await enter(guild.member, lastCode())).toContain("You're verified");
  await sandbox.flushLogs();
  expect(JSON.stringify(sandbox.logs)).not.toContain("babbage");
});

test("re-verification takes the role of those who let the deadline pass", async ({ guild, sandbox }) => {
  const { role, verify } = await setUp(guild, sandbox);
  const banned = guild.addMember("banned");
  for (const person of [guild.member, guild.mod, banned]) await verify(person, `${person.name}@example.edu`);
  guild.ban(banned);
  expect((await guild.admin.run("reverify", { older_than: "1d" })).text).toContain("No verified members");
  const question = await guild.admin.run("reverify");
  expect(question.text).toContain("Ask 3 members");
  await question.click("Send request");
  await expect.poll(() => guild.mod.dms.length + guild.member.dms.length).toBe(2);
  expect(guild.member.dms[0].text).toContain(`go to ${guild.general.mention} and click Verify`);
  await verify(guild.mod, "mod@example.edu");

  const pending = "guild_id = $1 and renew_by is not null";
  await sandbox.clock.advance("7d");
  expect(await sandbox.sql(`select from email_verifications where ${pending}`, [guild.id])).toEqual([]);
  expect([guild.member.roles.has(role), guild.mod.roles.has(role)]).toEqual([false, true]);
  expect(await verify(guild.admin, "banned@example.edu")).toContain("verified by another account");
  expect(await verify(guild.admin, "member@example.edu")).toContain("You're verified");
});

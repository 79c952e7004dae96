import { configure, expect, test } from "../../../test/harness.ts";

async function setUp(guild, sandbox) {
  const role = guild.addRole("Verified");
  await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": role });
  await guild.admin.run("email");
  const [panel] = guild.general.messages;
  /** Returns the step that enters the mailed code. */
  async function requestCode(person, address) {
    await (await person.click(panel, "Verify")).submit({ "Email address": address });
    const [Code] = /\d{8}/.exec(sandbox.upstreams.mail.inbox.at(-1).text);
    return async () => (await (await person.click(panel, "I have a code")).submit({ Code })).text;
  }
  return { role, requestCode };
}

test("a verified role that gains staff permissions is not given", async ({ guild, sandbox }) => {
  const { role, requestCode } = await setUp(guild, sandbox);
  const enterCode = await requestCode(guild.member, "ada@example.edu");
  role.grant("BanMembers");
  expect(await enterCode()).toContain("has staff permissions");
  expect(guild.member.roles.size).toBe(0);
});

test("the previous verified role is removed only once the new one is given", async ({ guild, sandbox }) => {
  const { role, requestCode } = await setUp(guild, sandbox);
  await (await requestCode(guild.member, "ada@example.edu"))();
  const next = guild.addRole("Student");
  await configure(guild, "email", { "Verified role": next });
  const enterCode = await requestCode(guild.member, "ada@example.edu");
  const fault = guild.faults.inject("PUT /guilds/*/members/*/roles/*", { status: 403, code: 50013 });
  await enterCode();
  expect([...guild.member.roles]).toEqual([role]);
  fault.lift();
  await enterCode();
  expect([...guild.member.roles]).toEqual([next]);
});

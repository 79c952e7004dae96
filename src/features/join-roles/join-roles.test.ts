import { configure, expect, test } from "../../../test/harness.ts";

async function setUp(guild, ...names) {
  const roles = names.map((name) => guild.addRole(name));
  await configure(guild, "join-roles", { Roles: roles });
  return roles;
}

const roleNames = (person) => [...person.roles].map(({ name }) => name).sort();
const holds = (person, ...names) => expect.poll(() => roleNames(person)).toEqual(names);
const drained = (guild) =>
  expect.poll(async () => (await guild.admin.run("status")).text).toContain("**Join roles**: 0 pending");

test("a new member gets every role, with no query; a bot gets none", async ({ guild, companion, sandbox }) => {
  await setUp(guild, "A", "B");
  const queries = sandbox.bridge.queries.length;
  const robot = guild.addMember("robot", { bot: true });
  await holds(guild.addMember("newcomer"), "A", "B");
  await companion.settled();
  expect(roleNames(robot)).toEqual([]);
  expect(sandbox.bridge.queries.slice(queries)).toEqual([]);
});

test("the role waits for screening, and comes once in each stay", async ({ guild, companion }) => {
  const [role] = await setUp(guild, "A");
  const person = guild.addMember("newcomer", { pending: true });
  await holds(guild.addMember("witness"), "A");
  expect(roleNames(person)).toEqual([]);
  person.passScreening();
  await holds(person, "A");
  await drained(guild);

  person.removeRole(role);
  await companion.settled();
  await drained(guild);
  expect(roleNames(person)).toEqual([]);
  person.leave();
  person.join();
  await holds(person, "A");
});

test("someone who rejoins while the role is on its way gets it again", async ({ guild, companion }) => {
  await setUp(guild, "A");
  const hold = guild.faults.inject("PUT /guilds/*/members/*/roles/*", { hold: true, afterApplying: true });
  const person = guild.addMember("newcomer");
  await hold.reached;
  person.leave();
  await companion.settled();
  person.join();
  await companion.settled();
  hold.lift();
  await holds(person, "A");
});

test("catching up serves those who were missed, and nobody else", async ({ guild, companion }) => {
  const [role] = await setUp(guild, "A");
  const stripped = guild.addMember("stripped");
  const screened = guild.addMember("screened", { pending: true });
  await holds(stripped, "A");
  await drained(guild);
  const missed = guild.addUser("missed");
  await companion.miss(() => {
    stripped.removeRole(role);
    screened.passScreening();
    missed.join();
  });
  await holds(missed, "A");
  await drained(guild);
  expect([screened, stripped, guild.member].map(roleNames)).toEqual([["A"], [], []]);
});

test("cron alone gives the role, but not to someone who has outgrown it or came while it was off", async ({
  guild,
  sandbox,
}) => {
  const [fromRole] = await setUp(guild, "A");
  const toRole = guild.addRole("B");
  await configure(guild, "auto-role", { "From role": fromRole, "To role": toRole });
  const page = await (await (await guild.admin.run("config")).select("join-roles")).click("Turn off");
  const meanwhile = guild.addMember("meanwhile");
  await page.click("Turn on");
  const promoted = guild.addMember("promoted", { roles: [toRole] });
  const newcomer = guild.addMember("newcomer");
  await sandbox.cron();
  await holds(newcomer, "A");
  await drained(guild);
  expect([promoted, meanwhile].map(roleNames)).toEqual([["B"], []]);
});

test("a role out of reach holds up no other, is explained, and follows later", async ({
  guild,
  companion,
  sandbox,
}) => {
  const [high, low] = await setUp(guild, "High", "Low");
  high.moveAbove(guild.botRole);
  const person = guild.addMember("newcomer");
  await holds(person, "Low");
  await sandbox.idle();
  expect((await guild.admin.run("status")).text).toContain("1 pending. ⚠️ My role is too low");
  person.removeRole(low);
  await companion.settled();
  high.moveBelow(guild.botRole);
  await sandbox.clock.advance("1m");
  await drained(guild);
  expect(roleNames(person)).toEqual(["High"]);
});

test("without the members intent, catching up ends and does not retry", async ({ guild, sandbox }) => {
  await setUp(guild, "A");
  const refused = guild.faults.inject("GET /guilds/*/members", { status: 403, code: 50001 });
  await sandbox.cron();
  await sandbox.clock.advance("1m");
  expect(refused.hits).toBe(1);
});

test("a role above the bot's is refused in the form", async ({ guild }) => {
  await expect(configure(guild, "join-roles", { Roles: [guild.adminRole] })).rejects.toThrow("Roles");
});

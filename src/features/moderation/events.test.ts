import { readCases } from "../../../test/cases.ts";
import { configure, expect, test } from "../../../test/harness.ts";

/** Leaves out the cases that the manual actions themselves become. */
const listStates = async (sandbox, guild) =>
  (await readCases(sandbox, guild)).filter(({ source }) => source !== "discord").map(({ state }) => state);

async function tempban(sandbox, guild, user = guild.member) {
  await guild.mod.run("ban", { user, duration: "1h" });
  await sandbox.idle();
}

function replaceBan(guild, user = guild.member) {
  guild.unban(user);
  guild.ban(user);
}

async function expire(sandbox, guild) {
  await sandbox.clock.advance("1h");
  await expect.poll(() => listStates(sandbox, guild)).toEqual(["closed"]);
}

test("an unban by hand closes the tempban, and is logged", async ({ guild, sandbox, companion }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog, "Record actions taken elsewhere": false });
  await tempban(sandbox, guild);
  guild.unban(guild.member);
  await companion.settled();
  await expect.poll(() => listStates(sandbox, guild)).toEqual(["closed"]);
  expect(guild.modLog.messages.at(-1).text).toContain("was unbanned manually");
});

test("a ban by hand closes the tempban that it replaces", async ({ guild, sandbox, companion }) => {
  await tempban(sandbox, guild);
  replaceBan(guild);
  await companion.settled();
  await expect.poll(() => listStates(sandbox, guild)).toEqual(["closed"]);
  expect(guild.member.banned).toBe(true);
});

test("the bot's own events, arriving late, leave a fresh tempban alone", async ({ guild, sandbox, companion }) => {
  companion.link.cut();
  await tempban(sandbox, guild);
  await guild.mod.run("unban", { user: guild.member });
  await tempban(sandbox, guild);
  companion.link.restore();
  await companion.settled();
  await sandbox.idle();
  expect(await listStates(sandbox, guild)).toEqual(["closed", "closed", "active"]);
});

test("what was done while the companion was away is found when it returns", async ({ guild, sandbox, companion }) => {
  const [lifted, replaced, untouched] = ["lifted", "replaced", "untouched"].map((name) => guild.addUser(name));
  for (const user of [lifted, replaced, untouched]) await tempban(sandbox, guild, user);
  await companion.miss(() => {
    guild.unban(lifted);
    replaceBan(guild, replaced);
  });
  await expect.poll(() => listStates(sandbox, guild)).toEqual(["closed", "closed", "active"]);
});

test("with no companion at all, the expiry does not lift a ban made by hand", async ({ guild, sandbox }) => {
  await tempban(sandbox, guild);
  replaceBan(guild);
  await expire(sandbox, guild);
  expect(guild.member.banned).toBe(true);
});

test("a tempban laid over an older ban is still lifted", async ({ guild, sandbox }) => {
  guild.ban(guild.member, { reason: "Earlier" });
  await tempban(sandbox, guild);
  await expire(sandbox, guild);
  expect(guild.member.banned).toBe(false);
});

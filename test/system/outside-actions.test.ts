import { readCases } from "../cases.ts";
import { configure, expect, test } from "../harness.ts";

const ban = (guild, name) => guild.as(guild.mod).ban(guild.addUser(name));
const listNames = async (sandbox, guild) => (await readCases(sandbox, guild)).map((row) => row.user_name);

async function runCron(sandbox) {
  await sandbox.cron();
  await sandbox.idle();
}

test("without a companion, cron records what happened since setup, once it's allowed to", async ({
  guild,
  sandbox,
}) => {
  ban(guild, "history");
  guild.botRole.revoke("ViewAuditLog");
  await sandbox.clock.advance("1s");
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  ban(guild, "outside");
  await runCron(sandbox);
  await guild.mod.run("warn", { user: guild.member, reason: "Still works" });
  expect((await guild.admin.run("status")).text).toContain("View Audit Log");

  guild.botRole.grant("ViewAuditLog");
  await runCron(sandbox);
  await runCron(sandbox);
  expect(await listNames(sandbox, guild)).toEqual(["member", "outside"]);
});

test("nothing is recorded for the time when the setting was off", async ({ guild, sandbox, companion }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await configure(guild, "moderation", { "Record actions taken elsewhere": false });
  ban(guild, "unrecorded");
  await companion.settled();
  await configure(guild, "moderation", { "Record actions taken elsewhere": true });
  ban(guild, "recorded");
  await runCron(sandbox);
  expect(await listNames(sandbox, guild)).toEqual(["recorded"]);
});

test("a burst of 1,000 bans makes no query, and is summarized in the log", async ({
  guild,
  sandbox,
  companion,
  onTestFinished,
}) => {
  // The hourly write to Postgres must not fall within the test.
  await sandbox.clock.advanceTo(Math.ceil(sandbox.clock.now() / 3_600_000) * 3_600_000 + 60_000);
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  const liftRateLimits = () => sandbox.discord.rateLimits.reset();
  sandbox.discord.events.on("log", liftRateLimits);
  onTestFinished(() => sandbox.discord.events.off("log", liftRateLimits));
  const queries = sandbox.bridge.queries.length;
  for (let index = 0; index < 1_000; index++) ban(guild, `raider${index}`);
  await companion.settled();
  await sandbox.idle({ timeout: 90_000 });
  await sandbox.clock.advance("3m");
  expect(sandbox.bridge.queries.length).toBe(queries);
  expect(guild.modLog.messages).toHaveLength(21);
  expect(guild.modLog.messages.at(-1).text).toContain("980 more actions");
  await sandbox.clock.advance("1h");
  const names = await listNames(sandbox, guild);
  expect([names.length, new Set(names).size]).toEqual([1_000, 1_000]);
});

import { expect, test } from "./fixture/harness.ts";

const posts = (guild) => guild.general.messagesFor(guild.mod).map(({ text }) => text);

test("arming a key again replaces its job, and cancelling removes it", async ({ guild, sandbox }) => {
  const listTimers = async () => (await sandbox.timers()).filter(({ name }) => name.startsWith(guild.id));
  await guild.member.run("later", { text: "replaced", delay: "1h" });
  await guild.member.run("later", { text: "cancelled", key: "other", delay: "1h" });
  await expect.poll(listTimers).toHaveLength(2);
  await guild.member.run("later", { text: "cancelled", key: "other", cancel: true });
  await guild.member.run("later", { text: "kept" });
  await expect.poll(listTimers).toEqual([]);
  await sandbox.clock.advance("2h");
  expect(posts(guild)).toEqual(["kept (attempt 1)"]);
});

test("a failed job is retried", async ({ guild, sandbox }) => {
  guild.faults.inject("GET /guilds/*/roles", { status: 403, code: 50013, times: 1 });
  await guild.member.run("later", { text: "stubborn" });
  await sandbox.clock.advance("2s");
  expect(posts(guild)).toEqual(["stubborn (attempt 2)"]);
});

test("a job can ask to run again", async ({ guild }) => {
  await guild.member.run("later", { text: "again", times: 3 });
  await expect.poll(() => posts(guild)).toEqual(Array(3).fill("again (attempt 1)"));
});

test("a job that is armed again while it runs is not lost", async ({ guild }) => {
  const hold = guild.faults.inject("POST /channels/*/messages", { hold: true });
  await guild.member.run("later", { text: "first" });
  await hold.reached;
  await guild.member.run("later", { text: "second" });
  hold.lift();
  await expect.poll(() => posts(guild)).toEqual(["first (attempt 1)", "second (attempt 1)"]);
});

test("a slow job delays no other", async ({ guild }) => {
  const hold = guild.faults.inject(`POST /channels/${guild.modLog.id}/messages`, { hold: true });
  await guild.admin.run("later", { text: "slow", key: "slow" }, { channel: guild.modLog });
  await hold.reached;
  await guild.member.run("later", { text: "quick" });
  await expect.poll(() => posts(guild)).toEqual(["quick (attempt 1)"]);
  expect(guild.modLog.messagesFor(guild.owner)).toEqual([]);
});

test("a tick that cannot reach Postgres fails, and is not taken for a bug", async ({ sandbox, expectErrors }) => {
  expectErrors(/of the plan failed/);
  sandbox.bridge.down();
  expect(await sandbox.cron()).toBe("exception");
  sandbox.bridge.heal();

  sandbox.bridge.failNext(/^select 1$/);
  expect((await sandbox.operate("POST", "/reload")).status).toBe(503);
});

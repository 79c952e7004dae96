import { configure, cutConnection, expect, refusal, test } from "../harness.ts";

const listCases = (sandbox, person) =>
  sandbox.sql("select reason, state from moderation_cases where user_id = $1 order by number", [person.id]);
const closed = (...reasons) => reasons.map((reason) => ({ reason, state: "closed" }));

test("an unanswered timeout is confirmed by its own end, not by an earlier timeout", async ({ guild, sandbox }) => {
  const [missed, landed] = [guild.member, guild.addMember("landed")];
  await guild.mod.run("timeout", { user: missed, duration: "1h" });
  await sandbox.idle();
  guild.faults.inject(`PATCH /guilds/*/members/${missed.id}`, { status: 502 });
  guild.faults.inject(`PATCH /guilds/*/members/${landed.id}`, { status: 502, afterApplying: true });
  await Promise.all([missed, landed].map((user) => guild.mod.run("timeout", { user, duration: "28d" }, refusal)));
  await sandbox.idle();
  expect(await listCases(sandbox, landed)).toEqual(closed(null));
  expect((await listCases(sandbox, missed)).filter(({ state }) => state === "closed")).toHaveLength(1);
});

test("a case is logged once though the reply to its late confirmation is lost", async ({
  guild,
  sandbox,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  guild.ban(guild.member);
  await sandbox.sql(
    `insert into moderation_cases (guild_id, number, action, state, user_id, moderator_id, created_at)
     values ($1, 1, 'ban', 'pending', $2, $3, now())`,
    [guild.id, guild.member.id, guild.mod.id],
  );
  sandbox.bridge.dropNextReply(/update "moderation_cases"/);
  await sandbox.cron();
  await sandbox.clock.advance("5s");
  expect(sandbox.logs.filter((line) => line.guildId === guild.id && line.message === "Job failed")).toHaveLength(1);
  expect(guild.modLog.messages.map(({ text }) => text)).toEqual([expect.stringContaining("Case #1: Ban")]);
});

test("repeating what went unanswered leaves one case, even if the repeat does too", async ({ guild, sandbox }) => {
  async function repeat(command, route, { isAnswered }) {
    const user = guild.addMember(`${command}-${isAnswered}`);
    const outage = guild.faults.inject(`${route}/${user.id}`, { status: 502 });
    await guild.mod.run(command, { user, reason: "first" }, refusal);
    outage.lift();
    if (!isAnswered) guild.faults.inject(`${route}/${user.id}`, { status: 502, afterApplying: true });
    await guild.mod.run(command, { user, reason: "repeat" }, isAnswered ? {} : refusal);
    await expect.poll(async () => (await listCases(sandbox, user)).map(({ state }) => state)).not.toContain("pending");
    return listCases(sandbox, user);
  }
  const records = await Promise.all([
    repeat("ban", "PUT /guilds/*/bans", { isAnswered: true }),
    repeat("ban", "PUT /guilds/*/bans", { isAnswered: false }),
    repeat("kick", "DELETE /guilds/*/members", { isAnswered: true }),
  ]);
  expect(records).toEqual([closed("repeat"), closed("repeat"), closed("repeat")]);
});

test("a case that was carried out but not yet confirmed outlives a repeat", async ({ guild, sandbox }) => {
  sandbox.bridge.failNext(/update "moderation_cases"/);
  for (let reviews = 0; reviews < 10; reviews++) sandbox.bridge.failNext(/^select .* from "moderation_cases"/m);
  const first = await guild.mod.run("timeout", { user: guild.member, duration: "1h", reason: "first" });
  expect(first.text).toContain("I'll finish saving this case");
  await guild.mod.run("timeout", { user: guild.member, duration: "2h", reason: "repeat" });
  expect((await listCases(sandbox, guild.member)).map(({ state }) => state)).toEqual(["pending", "closed"]);
  sandbox.bridge.heal();
  await sandbox.clock.advance("1m");
  expect(await listCases(sandbox, guild.member)).toEqual(closed("first", "repeat"));
});

test("a ban does not wait for a notice that is stuck", async ({ guild }) => {
  const hold = guild.faults.inject("POST /users/@me/channels", { hold: true });
  const reply = guild.mod.run("ban", { user: guild.member });
  await expect.poll(() => guild.member.banned).toBe(true);
  // A second call would mean that the first had timed out.
  expect(hold.hits).toBe(1);
  hold.lift();
  expect((await reply).text).toContain("Banned");
});

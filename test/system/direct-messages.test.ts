import { configure, expect, test } from "../harness.ts";

// The budget and its pauses hold for the whole bot, so these tests can't share a sandbox.

async function loggingGuild({ discord }) {
  const guild = discord.createGuild();
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  return guild;
}

const alerts = (guild) => guild.modLog.messages.filter(({ text }) => text.includes("Some DMs aren't being sent"));
const dmsOpened = ({ discord }) => discord.log.filter(({ path }) => path.endsWith("/users/@me/channels")).length;

test("bulk DMs stop first, the budget holds across servers, and a ban never waits for it", async ({ startSandbox }) => {
  // A burst of four, of which bulk DMs may take two.
  const sandbox = await startSandbox({ variables: { DIRECT_MESSAGES_PER_HOUR: "24" } });
  const [school, other] = [await loggingGuild(sandbox), await loggingGuild(sandbox)];
  const role = school.addRole("Verified");
  await configure(school, "email", { "Allowed domains": "example.edu", "Verified role": role });
  const students = Array.from({ length: 5 }, (_, index) => school.addMember(`student${index}`, { roles: [role] }));
  await sandbox.sql(
    "insert into email_verifications select $1, id, id, $2, now() - interval '1 day' from unnest($3::text[]) id",
    [school.id, role.id, students.map(({ id }) => id)],
  );
  await (await school.admin.run("reverify")).click("Send request");
  await expect.poll(() => sandbox.sql("select from email_verifications where warned_via is not null")).toHaveLength(5);
  expect([students.flatMap(({ dms }) => dms).length, alerts(school).length]).toEqual([2, 1]);
  expect((await school.admin.run("status")).text).toContain("I skipped some DMs");

  const raiders = ["one", "two", "three"].map((name) => other.addMember(name));
  const replies = [];
  for (const user of raiders) replies.push(await other.mod.run("ban", { user }));
  expect(raiders.map(({ banned, dms }) => [banned, dms.length])).toEqual([
    [true, 1],
    [true, 1],
    [true, 0],
  ]);
  expect(replies[2].text).toContain("I've paused DMs");
});

test.for([
  ["are too fast", { limit: 0 }, "sending DMs too fast"],
  ["get the bot quarantined", { quarantined: true }, "needs to appeal"],
])("DMs that %s stop in every server, even after a restart", async ([, state, explanation], { startSandbox }) => {
  const sandbox = await startSandbox();
  Object.assign(sandbox.discord.application.bot.newDms, state);
  const [first, second] = [await loggingGuild(sandbox), await loggingGuild(sandbox)];
  expect((await first.mod.run("ban", { user: first.member })).text).toContain(explanation);
  await sandbox.restart();
  expect((await second.admin.run("status")).text).toContain(explanation);
  await second.mod.run("timeout", { user: second.member, duration: "1h" });
  await second.mod.run("warn", { user: second.member, reason: "Careful" });

  await sandbox.idle();
  expect([first.member.banned, second.member.timedOut, dmsOpened(sandbox)]).toEqual([true, true, 1]);
  for (const guild of [first, second]) {
    expect(alerts(guild).map(({ text }) => text)).toEqual([expect.stringContaining(explanation)]);
  }
});

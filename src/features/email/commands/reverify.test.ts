import { configure, expect, test } from "../../../../test/harness.ts";
import { botMessages } from "../../../../test/support/messages.ts";

async function setUp(guild, sandbox, size, roleOptions = { mentionable: true }) {
  const role = guild.addRole("Verified", roleOptions);
  await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": role });
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  const members = Array.from({ length: size }, (_, index) => guild.addMember(`student${index}`, { roles: [role] }));
  await sandbox.sql(
    "insert into email_verifications select $1, id, id, $2, now() - interval '1 day' from unnest($3::text[]) id",
    [guild.id, role.id, members.map(({ id }) => id)],
  );
  const count = async (where) =>
    (await sandbox.sql(`select from email_verifications where guild_id = $1 and ${where}`, [guild.id])).length;
  return {
    role,
    members,
    count,
    async ask(options) {
      await (await guild.admin.run("reverify", options)).click("Send request");
      await sandbox.idle();
      expect(await count("renew_by is not null and warned_via is null")).toBe(0);
    },
    async passDeadline() {
      await sandbox.clock.advance("7d");
      expect(await count("renew_by <= now()")).toBe(0);
    },
  };
}

test("a large audience gets one role ping with a Verify button, and no DMs", async ({ guild, sandbox }) => {
  const { role, members, ask } = await setUp(guild, sandbox, 30);
  await ask();
  const [post, ...others] = botMessages(guild);
  expect([post.pinged, others, members.flatMap(({ dms }) => dms)]).toEqual([[role.id], [], []]);
  expect((await members[0].click(post, "Verify")).modal).toBeDefined();
});

test("where the role can't be pinged, each member is mentioned", async ({ guild, sandbox }) => {
  const { members, ask } = await setUp(guild, sandbox, 60, { mentionable: false });
  guild.general.overwrite(guild.bot, { deny: ["MentionEveryone"] });
  await ask();
  expect(
    botMessages(guild)
      .flatMap(({ pinged }) => pinged)
      .sort(),
  ).toEqual(members.map(({ id }) => id).sort());
});

test("a channel that the role can't read is refused, and a deleted one is passed over", async ({ guild, sandbox }) => {
  const { role } = await setUp(guild, sandbox, 11);
  const lobby = guild.addChannel("lobby");
  await guild.admin.run("email", {}, { channel: lobby });
  lobby.overwrite(role, { deny: ["ViewChannel"] });
  expect((await guild.admin.run("reverify", {}, { channel: lobby })).text).toContain("`channel` option");
  lobby.delete();
  expect((await guild.admin.run("reverify")).text).toContain(`in ${guild.general.mention}`);
});

test("someone whose DMs are closed is mentioned instead", async ({ guild, sandbox }) => {
  const { role, members, ask, passDeadline } = await setUp(guild, sandbox, 2);
  members[0].closeDms();
  await ask({ user: members[0] });
  expect(botMessages(guild).map(({ pinged }) => pinged)).toEqual([[members[0].id]]);
  await passDeadline();
  expect(members.map(({ roles }) => roles.has(role))).toEqual([false, true]);
});

test("someone who can't be reached at all keeps the role, and staff are told", async ({ guild, sandbox }) => {
  const { role, members, count, ask } = await setUp(guild, sandbox, 1);
  members[0].closeDms();
  guild.general.overwrite(role, { deny: ["ViewChannel"] });
  await ask();
  await expect.poll(() => guild.modLog.messages[0]?.text).toContain("so they'll keep their role");
  expect(await count("renew_by is not null")).toBe(0);
});

test("someone whom another role keeps out of the channel keeps the verified role", async ({ guild, sandbox }) => {
  const { role, members, ask, passDeadline } = await setUp(guild, sandbox, 2);
  const hidden = guild.addRole("Hidden");
  guild.general.overwrite(hidden, { deny: ["ViewChannel"] });
  members[0].addRole(hidden);
  members[0].closeDms();
  await ask();
  await passDeadline();
  expect(members.map(({ roles }) => roles.has(role))).toEqual([true, false]);
  expect(guild.modLog.messages[0].text).toContain("so they'll keep their role");
});

test("a deadline with no warning on record, as earlier releases stored it, is moved and announced", async ({
  guild,
  sandbox,
}) => {
  const { role, members, count } = await setUp(guild, sandbox, 1);
  await sandbox.sql("update email_verifications set renew_by = now() where guild_id = $1", [guild.id]);
  await sandbox.cron();
  await sandbox.idle();
  expect(members[0].roles.has(role)).toBe(true);
  await expect.poll(() => count("renew_by > now() + interval '6 days' and warned_via = 'dm'")).toBe(1);
  expect(members[0].dms[0].text).toContain("To keep your role");
});

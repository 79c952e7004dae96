import { expect } from "../../harness.ts";
import { look, test } from "./helpers.ts";

const ban = (guild, name) => guild.ban(guild.addUser(name));
const listBans = async (sandbox, guild) => (await look(sandbox, guild)).observed.bans;
const countReads = (guild) => guild.log.filter(({ path }) => path.endsWith("/audit-logs")).length;

async function runCron(sandbox) {
  await sandbox.operate("POST", "/reload");
  await sandbox.cron();
  await sandbox.idle();
}

test("changes to the server reach their handlers", async ({ sandbox, guild, companion }) => {
  guild.botRole.grant("ManageGuild");
  await companion.settled();
  await guild.admin.run("observe");
  const admin = guild.as(guild.admin);
  const [first, second, third] = ["a", "b", "c"].map((text) => guild.member.say(text));
  admin.deleteMessage(first);
  admin.deleteMessages(guild.general, [second.id, third.id]);
  guild.triggerAutoMod(guild.member, "buy gold", { keyword: "gold" });
  const channel = admin.createChannel("news", { topic: "Old" });
  admin.editChannel(channel, { topic: "New" });
  const invite = admin.createInvite(channel);
  admin.deleteInvite(invite);
  const thread = admin.createThread(channel, "Talk");
  thread.add(guild.bot);
  admin.editThread(thread, { locked: true });
  admin.deleteChannel(channel);
  admin.editServer({ name: "Renamed" });
  const role = admin.createRole("Red");
  admin.deleteRole(role);
  await sandbox.idle();

  const { events } = (await look(sandbox, guild)).observed;
  expect(events.filter(({ kind }) => kind !== "roleUpdate")).toMatchObject([
    { kind: "messageDelete", id: first.id, channelId: guild.general.id },
    { kind: "messageDeleteBulk", ids: [second.id, third.id] },
    { kind: "autoModAction", userId: guild.member.id, content: "buy gold", matchedKeyword: "gold", messageId: null },
    { kind: "channelCreate", id: channel.id, name: "news", topic: "Old", permission_overwrites: [] },
    { kind: "channelUpdate", topic: "New" },
    { kind: "inviteCreate", code: invite.code, inviter: { username: "admin" }, expiresAt: invite.expiresAt.getTime() },
    { kind: "inviteDelete", code: invite.code, channelId: channel.id },
    { kind: "threadCreate", name: "Talk", parent_id: channel.id, owner_id: guild.admin.id },
    { kind: "threadUpdate", thread_metadata: { locked: true } },
    { kind: "threadDelete", id: thread.id },
    { kind: "channelDelete", name: "news" },
    { kind: "serverUpdate", name: "Renamed", ownerId: guild.owner.id },
    { kind: "roleCreate", id: role.id, name: "Red" },
    { kind: "roleDelete", id: role.id },
  ]);
});

test("each audit log entry arrives once, whether live, missed or late", async ({ sandbox, guild, companion }) => {
  guild.botRole.revoke("ViewAuditLog");
  ban(guild, "history");
  guild.botRole.grant("ViewAuditLog");
  await sandbox.clock.advance("1s");
  await guild.admin.run("observe");
  ban(guild, "live");
  await companion.miss(() => ban(guild, "hidden"));
  await sandbox.idle();
  expect(await listBans(sandbox, guild)).toEqual(["live", "hidden (missed)"]);

  companion.link.cut();
  ban(guild, "late");
  await runCron(sandbox);
  companion.link.restore();
  await companion.settled();
  await sandbox.clock.advance("2m");
  await runCron(sandbox);
  expect(await listBans(sandbox, guild)).toEqual(["live", "hidden (missed)", "late (missed)"]);
});

test("without a companion it polls, and an empty poll writes nothing for Postgres", async ({ sandbox, guild }) => {
  const hour = 3_600_000;
  await sandbox.clock.advanceTo(Math.ceil(sandbox.clock.now() / hour) * hour + 60_000);
  await guild.admin.run("observe");
  await runCron(sandbox);
  const [queries, reads] = [sandbox.bridge.queries.length, countReads(guild)];
  await sandbox.clock.advance("11m");
  expect([sandbox.bridge.queries.length, countReads(guild)]).toEqual([queries, reads + 1]);
  expect((await look(sandbox, guild)).backlog.writes).toBe(0);

  const names = Array.from({ length: 250 }, (_, index) => `raider${index}`);
  for (const name of names) ban(guild, name);
  await sandbox.clock.advance("10m");
  const expected = names.map((name) => `${name} (missed)`);
  expect([await listBans(sandbox, guild), sandbox.bridge.queries.length]).toEqual([expected, queries]);

  // Neither the records nor the position have reached Postgres, so the entries are read again.
  await sandbox.wipe();
  await runCron(sandbox);
  expect(await listBans(sandbox, guild)).toEqual(expected);
});

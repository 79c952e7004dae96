import { AuditLogEvent } from "discord-api-types/v10";
import { expect } from "vitest";
import { api, test } from "../../test-kit.ts";

const read = async (guild, query = "") => (await api(`GET /guilds/${guild.id}/audit-logs?${query}`)).body;
const listEntries = async (guild, query) => (await read(guild, query)).audit_log_entries;
const countEvents = (dispatches) => dispatches.filter(({ t }) => t === "GUILD_AUDIT_LOG_ENTRY_CREATE").length;

test("the log is listed newest first, except with `after`", async ({ guild }) => {
  for (const reason of ["a", "b", "c"]) guild.as(guild.mod, reason).ban(guild.addUser(reason));
  const listReasons = async (query) => (await listEntries(guild, query)).map(({ reason }) => reason).join("");
  const [newest] = await listEntries(guild);
  expect(await listReasons("limit=2")).toBe("cb");
  expect(await listReasons("after=0&limit=2")).toBe("ab");
  expect(await listReasons(`before=${newest.id}`)).toBe("ba");
  expect(await listReasons(`user_id=${guild.admin.id}`)).toBe("");
  expect((await read(guild, "limit=1")).users.map(({ username }) => username)).toEqual(["mod", "c"]);
});

test("an entry lists what changed, and leaves out null values", async ({ guild }) => {
  guild.as(guild.mod).timeOut(guild.member, 60_000);
  const until = guild.member.timeoutUntil.toISOString();
  guild.as(guild.mod).removeTimeout(guild.member);
  guild.as(guild.mod).removeTimeout(guild.member);
  expect((await listEntries(guild, `action_type=${AuditLogEvent.MemberUpdate}`)).map(({ changes }) => changes)).toEqual(
    [
      [{ key: "communication_disabled_until", old_value: until }],
      [{ key: "communication_disabled_until", new_value: until }],
    ],
  );
});

test("deletions are merged into one entry, and one's own leave none", async ({ guild, dispatches }) => {
  for (const actor of [guild.member, guild.mod, guild.mod]) guild.as(actor).deleteMessage(guild.member.say("Hi"));
  expect(await listEntries(guild)).toMatchObject([
    { user_id: guild.mod.id, target_id: guild.member.id, options: { channel_id: guild.general.id, count: "2" } },
  ]);
  expect(countEvents(dispatches)).toBe(1);
});

test("without View Audit Log, the bot gets neither the log nor its events", async ({ guild, dispatches }) => {
  guild.botRole.revoke("ViewAuditLog");
  guild.kick(guild.member);
  expect([(await read(guild)).code, countEvents(dispatches)]).toEqual([50013, 0]);
});

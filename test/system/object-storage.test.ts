import { expect } from "../harness.ts";
import { call, look, test } from "./link/helpers.ts";

test("expired entries are swept once an hour, however often the object wakes", async ({ sandbox, guild }) => {
  const sql = (...query) => call(sandbox, guild, "sql", ...query);
  async function keptAfterWaking() {
    await sandbox.evict("Guild", guild.id);
    await call(sandbox, guild, "turnOff", "any");
    return (await sql("SELECT key FROM entries WHERE slot = 'test' ORDER BY key")).map(({ key }) => key);
  }
  await look(sandbox, guild);
  // The first format had this index.
  await sql("CREATE INDEX entries_expiry ON entries (expires_at) WHERE expires_at IS NOT NULL");
  await sql(
    "INSERT INTO entries VALUES ('test', 'expired', 1, 1), ('test', 'lasting', 1, NULL), ('test', 'live', 1, ?)",
    Date.now() + 600_000,
  );

  expect(await keptAfterWaking()).toEqual(["expired", "lasting", "live"]);
  expect(await sql("SELECT name FROM sqlite_schema WHERE name = 'entries_expiry'")).toEqual([]);
  await sql("UPDATE entries SET value = value - 3600000 WHERE slot = 'next-sweep'");
  expect(await keptAfterWaking()).toEqual(["lasting", "live"]);
});

test("settings in the first format's place need no Postgres, and replace a copy from before a rollback", async ({
  sandbox,
  guild,
  companion,
}) => {
  const sql = (...query) => call(sandbox, guild, "sql", ...query);
  await call(sandbox, guild, "turnOff", "tally");
  const [{ value }] = await sql("SELECT value FROM entries WHERE slot = 'mirrors' AND key = 'settings'");
  const allOn = { source: JSON.parse(value).source, sections: {} };
  await sql("INSERT INTO entries (slot, key, value) VALUES ('settings', '', ?)", JSON.stringify(allOn));
  await look(sandbox, guild);
  await sandbox.evict("Guild", guild.id);
  sandbox.bridge.down();

  guild.member.say("counted");
  await companion.settled();
  expect((await look(sandbox, guild)).counts).toEqual({ [guild.member.id]: 1 });
  expect(await sql("SELECT key FROM entries WHERE slot = 'settings'")).toEqual([]);
});

import { cutConnection, expect } from "../../harness.ts";
import { advanceToAlarm, call, look, recorded, test } from "./helpers.ts";

const hour = 3_600_000;

test("counts are readable at once, and ranked", async ({ sandbox, guild }) => {
  const count = (...values) => call(sandbox, guild, "count", ...values);
  expect([await count("add", "a"), await count("add", "a", 4), await count("get", "nobody")]).toEqual([1, 5, 0]);
  await count("set", "b", 9);
  await count("add", "c", 2);
  await count("set", "c", 0);
  expect(await count("top", { limit: 5, offset: 1 })).toEqual([{ key: "a", total: 5 }]);
  expect([await count("countAbove", 5), await count("countAbove", 0)]).toEqual([1, 2]);
  expect(await recorded(sandbox, guild)).toEqual({});
});

test("every server flushes just after the hour, then rests", async ({ sandbox, guild }) => {
  for (const server of [guild, sandbox.discord.createGuild()]) {
    await call(sandbox, server, "count", "add", "a", 3);
    const { alarmAt } = await look(sandbox, server);
    expect(alarmAt % hour).toBeLessThan(30_000);
    expect(alarmAt - sandbox.clock.now()).toBeLessThanOrEqual(hour);
    await advanceToAlarm(sandbox, server);
    expect(await recorded(sandbox, server)).toEqual({ a: 3 });
  }

  await advanceToAlarm(sandbox, guild);
  expect((await look(sandbox, guild)).alarmAt).toBeNull();
  await call(sandbox, guild, "count", "clear");
  await advanceToAlarm(sandbox, guild);
  expect(await recorded(sandbox, guild)).toEqual({});
});

test("a flush whose reply is lost is repeated an hour later, and counts nothing twice", async ({
  sandbox,
  guild,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  await call(sandbox, guild, "count", "add", "a", 3);
  const { alarmAt } = await look(sandbox, guild);
  sandbox.bridge.dropNextReply(/insert into "counters"/);
  await advanceToAlarm(sandbox, guild);
  expect(await recorded(sandbox, guild)).toEqual({ a: 3 });
  expect((await look(sandbox, guild)).alarmAt).toBe(alarmAt + hour);

  await call(sandbox, guild, "count", "add", "a");
  await advanceToAlarm(sandbox, guild);
  expect(await recorded(sandbox, guild)).toEqual({ a: 4 });
});

test("a count made during a flush is kept for the next", async ({ sandbox, guild }) => {
  await call(sandbox, guild, "count", "add", "a");
  const before = sandbox.bridge.queries.length;
  sandbox.bridge.delay(300);
  const flushing = advanceToAlarm(sandbox, guild);
  await expect.poll(() => sandbox.bridge.queries.length).toBeGreaterThan(before);
  await call(sandbox, guild, "count", "add", "a");
  await flushing;
  sandbox.bridge.heal();
  await advanceToAlarm(sandbox, guild);
  expect(await recorded(sandbox, guild)).toEqual({ a: 2 });
});

test("Postgres is the record: a wiped object reads it back, and a reload adopts an import", async ({
  sandbox,
  guild,
}) => {
  await call(sandbox, guild, "count", "add", "a", 3);
  await call(sandbox, guild, "count", "add", "removed", 1);
  await advanceToAlarm(sandbox, guild);
  await sandbox.wipe();
  expect(await call(sandbox, guild, "count", "add", "a")).toBe(4);

  await sandbox.sql("delete from counters where guild_id = $1", [guild.id]);
  await sandbox.sql("insert into counters values ($1, 'messages', 'a', 100), ($1, 'messages', 'b', 7)", [guild.id]);
  await call(sandbox, guild, "reload");
  expect((await look(sandbox, guild)).counts).toEqual({ a: 101, b: 7 });
  expect(await recorded(sandbox, guild)).toEqual({ a: 101, b: 7 });
});

test("a reload after a flush whose reply was lost counts nothing twice", async ({ sandbox, guild, expectErrors }) => {
  expectErrors(cutConnection);
  await call(sandbox, guild, "count", "add", "a", 3);
  await call(sandbox, guild, "count", "add", "imported", 1);
  sandbox.bridge.dropNextReply(/insert into "counters"/);
  await advanceToAlarm(sandbox, guild);
  await call(sandbox, guild, "count", "add", "a");
  sandbox.bridge.failNext(/insert into "counters"/);
  await advanceToAlarm(sandbox, guild);
  await sandbox.sql("update counters set total = 100 where guild_id = $1 and key = 'imported'", [guild.id]);

  await call(sandbox, guild, "reload");
  expect(await recorded(sandbox, guild)).toEqual({ a: 4, imported: 101 });
});

test("a reload that cannot reach Postgres says so, and logs no bug", async ({ sandbox }) => {
  sandbox.bridge.down();
  const response = await sandbox.operate("POST", "/reload");
  expect([response.status, await response.json()]).toEqual([503, { error: expect.stringContaining("my database") }]);
});

test("a count that is erased after its flush's reply was lost leaves Postgres too", async ({
  sandbox,
  guild,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  await call(sandbox, guild, "count", "add", "a", 3);
  sandbox.bridge.dropNextReply(/insert into "counters"/);
  await advanceToAlarm(sandbox, guild);
  await call(sandbox, guild, "count", "set", "a", 0);
  await advanceToAlarm(sandbox, guild);
  expect(await recorded(sandbox, guild)).toEqual({});
});

test("a flush writes to none of the rows that it saves", async ({ sandbox }) => {
  const written = [];
  for (const keys of [1, 10]) {
    // Halfway between two flushes, so that none can start while the counts are added.
    await sandbox.clock.advanceTo((Math.floor(sandbox.clock.now() / hour) + 1.5) * hour);
    // A new server each time, so that the hourly sweep of expired entries adds no write.
    const guild = sandbox.discord.createGuild();
    for (let key = 0; key < keys; key++) await call(sandbox, guild, "count", "add", String(key));
    const before = (await look(sandbox, guild)).rowsChanged;
    await advanceToAlarm(sandbox, guild);
    written.push((await look(sandbox, guild)).rowsChanged - before);
  }
  expect(written[1]).toBe(written[0]);
});

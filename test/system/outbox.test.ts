import { cutConnection, expect } from "../harness.ts";
import { assertExactlyOnce, startOutboxDatabase } from "../outbox-model.ts";
import { advanceToAlarm, call, look, test } from "./link/helpers.ts";

const outbox = /edgewise\.outbox/;

function connect(sandbox, guild) {
  const run = (name, ...values) => call(sandbox, guild, "persist", name, ...values);
  const read = async (query) => (await sandbox.sql(query, [guild.id])).map(Object.values);
  return {
    set: (key, value) => run("notes", "set", key, value),
    delete: (key) => run("notes", "delete", key),
    notes: async () => Object.fromEntries(await run("notes", "entries")),
    visits: async () => Object.fromEntries(await run("visits", "entries")),
    deleteVisit: (key) => run("visits", "delete", key),
    recorded: () => read("select key, value from persisted_values where guild_id = $1 order by key"),
    recordedCounters: () => read("select key, total from counters where guild_id = $1"),
    untilFlush: () => advanceToAlarm(sandbox, guild),
  };
}

test("on a real PostgreSQL server, concurrent batches apply each write once and in order", async ({ databaseUrl }) => {
  const database = await startOutboxDatabase(databaseUrl);
  await assertExactlyOnce(database, 100).finally(database.close);
});

test("persisted values reach Postgres on the hour, in the counters' request, and survive a wipe", async ({
  sandbox,
  guild,
}) => {
  const server = connect(sandbox, guild);
  await look(sandbox, guild);
  const sent = sandbox.bridge.queries.length;
  for (const [key, value] of Object.entries({ a: "123", b: { z: "\0", a: 1 }, c: true })) await server.set(key, value);
  await server.delete("c");
  await call(sandbox, guild, "count", "add", "a");
  expect(sandbox.bridge.queries).toHaveLength(sent);

  const { rowsChanged } = await look(sandbox, guild);
  await server.set("a", "123");
  await server.delete("never set");
  expect(await look(sandbox, guild)).toMatchObject({ rowsChanged });

  await sandbox.evict("Guild", guild.id);
  await server.untilFlush();
  expect(sandbox.bridge.queries.slice(sent).filter(({ query }) => query.includes("set_config"))).toHaveLength(1);
  await sandbox.wipe();
  expect(await server.notes()).toEqual({ a: "123", b: { z: "\0", a: 1 } });
});

test("an hourly flush that fails is reported as overdue, and repeated an hour later", async ({
  sandbox,
  guild,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  const server = connect(sandbox, guild);
  await server.set("a", 1);
  const { alarmAt, backlog } = await look(sandbox, guild);
  expect([backlog.writes, backlog.overdueSince]).toEqual([1, undefined]);
  for (const fault of ["failNext", "dropNextReply"]) {
    sandbox.bridge[fault](outbox);
    await server.untilFlush();
    expect((await look(sandbox, guild)).backlog).toMatchObject({ writes: 1, overdueSince: alarmAt });
  }
  await server.untilFlush();
  expect([(await look(sandbox, guild)).backlog, await server.recorded()]).toEqual([
    { writes: 0, fullness: 0 },
    [["a", "1"]],
  ]);
});

test("a reload adopts what Postgres has, and keeps the changes made before and during it", async ({
  sandbox,
  guild,
}) => {
  const server = connect(sandbox, guild);
  for (const key of ["gone", "edited", "during"]) await server.set(key, 1);
  await call(sandbox, guild, "reload");
  await sandbox.sql("delete from persisted_values where guild_id = $1 and key = 'gone'", [guild.id]);
  await sandbox.sql("update persisted_values set value = '2' where guild_id = $1", [guild.id]);
  await server.set("before", 3);

  const sent = sandbox.bridge.queries.length;
  sandbox.bridge.delay(300, /persisted_values/);
  const reloading = call(sandbox, guild, "reload");
  await expect.poll(() => sandbox.bridge.queries.length).toBeGreaterThan(sent);
  await server.set("during", 4);
  await reloading;
  expect(await server.notes()).toEqual({ edited: 2, before: 3, during: 4 });
});

test("a counter is taken over without a query, whether or not its totals were flushed", async ({ sandbox, guild }) => {
  const server = connect(sandbox, guild);
  const count = (key, amount) => call(sandbox, guild, "countVisit", key, amount);
  for (const key of ["flushed", "reset", "deleted"]) await count(key, 5);
  await server.untilFlush();
  await count("reset", -5);
  await count("unflushed", 7);

  await sandbox.evict("Guild", guild.id);
  const sent = sandbox.bridge.queries.length;
  await server.deleteVisit("deleted");
  const expected = { flushed: { at: 5 }, unflushed: { at: 7 } };
  expect([await server.visits(), sandbox.bridge.queries.length]).toEqual([expected, sent]);

  await call(sandbox, guild, "reload");
  expect([await server.visits(), await server.recordedCounters()]).toEqual([expected, []]);
  expect(await server.recorded()).toHaveLength(2);
});

test("totals from a restored backup are taken over at the reload", async ({ sandbox, guild }) => {
  const server = connect(sandbox, guild);
  await look(sandbox, guild);
  await sandbox.sql("insert into counters select $1, 'visits', n, n from generate_series(1, 21000) as n", [guild.id]);
  for (let reloads = 0; reloads < 2; reloads++) {
    await call(sandbox, guild, "reload");
    const visits = await server.visits();
    expect([Object.keys(visits).length, visits[21_000]]).toEqual([21_000, { at: 21_000 }]);
    expect([(await server.recorded()).length, await server.recordedCounters()]).toEqual([21_000, []]);
  }
});

test("deleting a server's data leaves no pending write to bring any of it back", async ({ sandbox, guild }) => {
  const server = connect(sandbox, guild);
  await server.set("a", 1);
  guild.removeBot();
  expect((await sandbox.operate("DELETE", `/servers/${guild.id}`)).status).toBe(200);
  await sandbox.clock.advance("61m");
  const progress = await sandbox.sql("select * from outbox_progress where guild_id = $1", [guild.id]);
  expect([await server.recorded(), progress, await server.notes()]).toEqual([[], [], {}]);
});

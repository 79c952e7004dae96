import { sql } from "drizzle-orm";
import * as fc from "fast-check";
import { test as base, expect } from "vitest";
import { assertExactlyOnce, entries, OutboxOwner, startOutboxDatabase } from "../../../test/outbox-model.ts";
import { memoryStorage } from "../../../test/support/memory-storage.ts";
import { isTransient } from "../../framework/errors/transient.ts";
import { classifyDatabaseError, withQueryCount } from "../../platform/database/client.ts";
import { ForeignDatabaseError } from "../../platform/database/foreign-database-error.ts";

const test = base.extend({
  database: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads what a fixture needs from its first parameter.
    async ({}, use) => {
      const database = await startOutboxDatabase();
      await use(database);
      await database.close();
    },
    { scope: "file" },
  ],
  owner: async ({ database }, use) => {
    await use(new OutboxOwner(database));
    database.bridge.heal();
  },
});

async function countRoundTrips(work) {
  const count = { queries: 0 };
  await withQueryCount(count, work);
  return count.queries;
}

test("no mix of concurrent queries, lost replies and restarts loses, repeats or reorders a write", ({ database }) =>
  assertExactlyOnce(database, 15));

test("writes wait for the next query or batch, and share its round trip", async ({ owner, database }) => {
  const sent = database.bridge.queries.length;
  owner.write(1);
  owner.write(2, { key: "k" });
  owner.write(3);
  owner.write(4, { key: "k" });
  expect([database.bridge.queries.length, new Set(owner.alarms).size]).toEqual([sent, 1]);
  expect(await countRoundTrips(async () => expect(await owner.read()).toEqual([1, 3, 4]))).toBe(1);

  owner.write(5);
  const [rows, raw] = await owner.db.batch([owner.select(), owner.db.execute(sql`select 7 as seven`)]);
  expect([rows.length, raw.rows]).toEqual([4, [{ seven: 7 }]]);
});

test("a write sets the alarm again, in case the platform gave up on it", ({ owner }) => {
  owner.write(1);
  const [flushAt] = owner.alarms.splice(0);
  owner.restart();
  owner.write(2);
  expect(owner.alarms).toEqual([flushAt]);
});

test("with nothing pending, a query is sent alone and a flush sends nothing", async ({ owner, database }) => {
  owner.write(1);
  await owner.outbox.flush();
  const sent = database.bridge.queries.length;
  await owner.outbox.flush();
  await owner.read();
  expect(database.bridge.queries.length - sent).toBe(1);
});

test("parameters arrive exactly as they would in a direct query", async ({ owner }) => {
  const { db, outbox, guildId } = owner;
  const awkward = fc.string({ unit: fc.constantFrom(..."'\"\\%$1Ls{}, \n😀", "\ud800", "$$", "--") });
  const values = [
    ...(await fc.sample(awkward, 30)).flatMap((text) => [sql`${text}::text`, sql`${sql.param([text, null])}::text[]`]),
    ...[sql`${null}::text`, sql`${-1.5}::numeric`, sql`${2n ** 60n}::bigint`, sql`${true}::boolean`],
    ...[sql`${new Date(0)}::timestamptz`, sql`${Buffer.of(0, 255)}::bytea`, sql`${{ a: "'" }}::jsonb`],
    sql`'$1 is 100%'`,
  ];
  const insert = (value) => db.insert(entries).values({ guildId, number: 0, note: sql`(${value})::text` });
  for (const value of values) outbox.write(insert(value));
  await db.batch(values.map(insert));
  const notes = (await owner.select()).map(({ note }) => note);
  expect(notes.slice(0, values.length)).toEqual(notes.slice(values.length));
});

test("a rejected write is logged without its values, and holds nothing up", async ({ owner }) => {
  owner.write(1);
  owner.outbox.write(sql`update entries set dropped_column = 1`);
  owner.write("secret");
  owner.write(3);
  expect(await owner.read()).toEqual([1, 3]);
  expect(owner.errors).toEqual([{ writes: 2, last: expect.stringMatching(/^22P02 insert into "entries"/) }]);
  expect(JSON.stringify(owner.errors)).not.toContain("secret");
});

test("a NUL in someone's text does not cost the write", async ({ owner }) => {
  owner.write(1, { note: "a\0b" });
  expect([(await owner.select()).map(({ note }) => note), owner.errors]).toEqual([["ab"], []]);
});

test("a query's own error reaches its caller, and the writes stay pending", async ({ owner }) => {
  owner.write(1);
  await expect(owner.db.execute(sql`select 1 / 0`)).rejects.toMatchObject({ cause: { code: "22012" } });
  expect([await owner.read(), owner.errors]).toEqual([[1], []]);
});

test("while a migration is pending, a write that needs it is kept", async ({ owner, database }) => {
  const [{ name, hash }] = await database.sql(
    "delete from edgewise_meta.migrations where name = (select max(name) from edgewise_meta.migrations) returning *",
  );
  owner.outbox.write(sql`insert into entries (guild_id, number, added) values (${owner.guildId}, 1, true)`);
  owner.write(2);
  expect(await owner.read().catch(classifyDatabaseError)).toBe("unmigrated");
  expect(await owner.read().catch(isTransient)).toBe(true);

  await database.sql("alter table entries add column added boolean");
  await database.sql("insert into edgewise_meta.migrations (name, hash) values ($1, $2)", [name, hash]);
  expect(await owner.read()).toEqual([1, 2]);
});

test("a write also waits for a feature's own migration", async ({ owner, database }) => {
  const polls = { id: "polls", migrations: [{ name: "0000_initial", sql: "create table polls (title text)" }] };
  owner.features.push(polls);
  owner.outbox.write(sql`insert into polls values ('Lunch')`);
  expect(await owner.read().catch(classifyDatabaseError)).toBe("unmigrated");

  await database.migrate([polls]);
  owner.outbox.write(sql`insert into polls (unknown) values (1)`);
  await owner.outbox.flush();
  expect([await database.sql("select * from polls"), owner.errors.length]).toEqual([[{ title: "Lunch" }], 1]);
});

test("before the outbox's own table exists, queries ask for the migration", async ({ owner, database }) => {
  await database.sql("alter table outbox_progress rename to not_yet_created");
  owner.write(1);
  const problem = await owner.read().catch(classifyDatabaseError);
  await database.sql("alter table not_yet_created rename to outbox_progress");
  expect([problem, await owner.read()]).toEqual(["unmigrated", [1]]);
});

test("nothing is written to another application's database", async ({ owner }) => {
  owner.write(1);
  owner.restart({ DISCORD_APPLICATION_ID: "2" });
  await expect(owner.outbox.flush()).rejects.toThrow(ForeignDatabaseError);
  expect(await owner.recorded()).toEqual([]);
  owner.restart();
  expect(await owner.read()).toEqual([1]);
});

test("writes after a wipe are not mistaken for the earlier ones with the same numbers", async ({ owner }) => {
  owner.write(1);
  await owner.outbox.flush();
  owner.storage = memoryStorage();
  owner.restart();
  owner.write(2);
  expect(await owner.read()).toEqual([1, 2]);
});

test("a closed outbox sends nothing more", async ({ owner }) => {
  owner.write(1);
  owner.outbox.close();
  owner.write(2);
  expect(await owner.read()).toEqual([]);
});

test("a full outbox refuses writes, and drains in bounded requests", async ({ owner, database }) => {
  const note = "x".repeat(400_000);
  expect(() => owner.write(0, { note: note.repeat(3) })).toThrow("at most 1 MB");
  const numbers = Array.from({ length: 41 }, (_, number) => number);
  for (const number of numbers) owner.write(number, { note, key: String(number) });
  expect(() => owner.write(41, { note })).toThrow("The outbox is full");
  owner.write(40, { note, key: "40" });
  expect(owner.outbox.backlog()).toMatchObject({ writes: 41, fullness: expect.closeTo(1, 1) });

  const sent = database.bridge.queries.length;
  const { rows } = await owner.db.execute(sql`select count(*)::int from entries where guild_id = ${owner.guildId}`);
  expect([rows, await owner.recorded()]).toEqual([[{ count: 41 }], numbers]);
  const sizes = database.bridge.queries.slice(sent).map(({ params }) => params.join().length);
  expect(Math.max(...sizes)).toBeLessThan(2 * 1024 * 1024);
});

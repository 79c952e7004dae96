import { Readable } from "node:stream";
import { drizzle } from "drizzle-orm/node-postgres";
import { pgTable, text } from "drizzle-orm/pg-core";
import { deleteServerRows, selectServerIds } from "../../src/platform/database/server-rows.ts";
import { findServerTables } from "../../src/platform/database/server-tables.lazy.ts";
import { expect, test } from "../../test/support/embedded.ts";
import { backUp } from "./backup.ts";
import { readBackup } from "./backup-format.ts";
import { listFeatureTables } from "./feature-migrations.ts";
import { checkDatabase, migrate } from "./migrate.ts";
import { restore } from "./restore.ts";

const create = {
  name: "0000_initial",
  sql: `create schema polls;
    create type polls.state as enum ('open', 'closed');
    create table polls."Polls" (id serial primary key, guild_id text not null, title text, state polls.state);
    create table poll_log (guild_id bigint, poll int references polls."Polls") partition by hash (guild_id);
    create table poll_log_all partition of poll_log for values with (modulus 1, remainder 0);
    create view poll_titles as select guild_id from polls."Polls";
    create function log_poll() returns trigger language plpgsql
      as $$ begin insert into poll_log values (new.guild_id::bigint, new.id); return new; end $$;
    create trigger log after insert on polls."Polls" for each row execute function log_poll();
    insert into polls."Polls" (guild_id, title) values ('1', 'lunch'), ('2', 'dinner')`,
};
const rename = {
  name: "0001_rename",
  sql: `alter table polls."Polls" rename to questions; update polls.questions set title = upper(title)`,
};
const polls = (...migrations) => ({ id: "polls", migrations });
const notes = { id: "notes", migrations: [{ name: "0000_initial", sql: "create table notes (guild_id text)" }] };

async function dump(client) {
  const lines: string[] = [];
  await backUp(client, async (line) => void lines.push(line));
  return lines;
}
const load = async (client, lines, ...features) =>
  restore(client, await readBackup(Readable.from(lines)), { features });

test.afterEach(({ client }) => client.query("drop schema if exists polls cascade"));

const column = async (client, text) => (await client.query({ text, rowMode: "array" })).rows.flat();

test("each feature's migrations apply once, and mistakes in them are named", async ({ client }) => {
  const run = (...features) => migrate(client, { features });
  expect((await run(polls(create))).at(-1)).toBe("polls/0000_initial");
  expect(await checkDatabase(client, { features: [notes, polls(create, rename)] })).toHaveLength(2);
  expect(await run(notes, polls(create, rename))).toEqual(["notes/0000_initial", "polls/0001_rename"]);
  expect(await run(notes)).toEqual([]);

  const broken = { name: "0002_broken", sql: "create table notes ()" };
  await expect(run(polls(create))).rejects.toThrow(`polls/0001_rename, but the "polls" feature doesn't list it`);
  await expect(run(polls(create, { ...rename, sql: "select" }))).rejects.toThrow("edited after it was applied");
  await expect(run(polls(create, rename, { name: "0002_new", sql: "-- Later\n" }))).rejects.toThrow("is empty");
  await expect(run(polls(create, broken, rename))).rejects.toThrow("skipped migration polls/0002_broken");
  await expect(run(polls(create, rename, rename))).rejects.toThrow("two migrations named 0001_rename");
  await expect(run(polls(create, rename, broken))).rejects.toThrow("polls/0002_broken failed");
  const schema = { notes: pgTable("notes", { guildId: text("guild_id"), body: text("body") }) };
  await expect(run(...listFeatureTables([{ ...notes, schema }]))).rejects.toThrow(
    "column notes.body, but none of its migrations creates it",
  );
});

test("a feature's data survives a backup and restore, whichever features the bot has", async ({ client }) => {
  await migrate(client);
  const withoutPolls = await dump(client);
  await migrate(client, { features: [polls(create)] });
  await client.query(`insert into polls."Polls" (guild_id, title) values ('1', 'tea')`);
  const old = await dump(client);
  await migrate(client, { features: [polls(create, rename), notes] });
  await client.query("insert into notes values ('1')");
  await expect(load(client, await dump(client), polls(create))).rejects.toThrow("doesn't list it");
  const tampered = old.map((line) => line.replace("create schema", "drop schema"));
  await expect(load(client, tampered)).rejects.toThrow("polls/0000_initial was changed");

  await load(client, old);
  expect(await column(client, `select title from polls."Polls" order by id`)).toEqual(["lunch", "dinner", "tea"]);
  expect(await column(client, "select poll from poll_log order by 1")).toEqual([1, 2, 3]);
  expect(await column(client, "select * from notes")).toEqual(["1"]);

  await load(client, old, polls(create, rename), notes);
  await client.query("insert into polls.questions (guild_id, title) values ('1', 'new')");
  expect(await column(client, "select title from polls.questions where id > 2 order by id")).toEqual(["TEA", "new"]);
  expect(await column(client, "select max(poll) from poll_log")).toEqual([4]);
  expect(await column(client, "select * from notes")).toEqual([]);

  await load(client, withoutPolls, polls(create, rename));
  expect(await column(client, "select title from polls.questions order by id")).toEqual(["LUNCH", "DINNER"]);
});

test("deleting a server's data includes the tables of a removed feature", async ({ client }) => {
  await migrate(client, { features: [polls(create, rename), notes] });
  await client.query("insert into notes values ('1')");
  const db = drizzle(client);
  const tables = findServerTables([{ notes: pgTable("notes", { guildId: text("guild_id") }) }]);
  expect((await selectServerIds(db, tables)).sort()).toEqual(["1", "2"]);
  expect(await deleteServerRows(db, tables, "1")).toBe(3);
  expect(await selectServerIds(db, tables)).toEqual(["2"]);
});

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import * as fc from "fast-check";
import type pg from "pg";
import { afterAll } from "vitest";
import { expect, test } from "../../test/support/embedded.ts";
import { backUp } from "./backup.ts";
import { readBackupFile, writeBackupFile } from "./backup-file.ts";
import { readBackup } from "./backup-format.ts";
import { type MigrateOptions, migrate } from "./migrate.ts";
import { readMigrations } from "./migrations.ts";
import { restore } from "./restore.ts";

async function dump(client: pg.Client, options?: MigrateOptions) {
  const lines: string[] = [];
  await backUp(client, async (line) => void lines.push(line), options);
  return lines;
}

const load = async (client: pg.Client, lines: string[], options?: MigrateOptions) =>
  restore(client, await readBackup(Readable.from(lines)), options);

const texts = async (client: pg.Client, table: string) =>
  (await client.query(`select t::text from ${table} t order by 1`)).rows.map(({ t }) => t);

// Two releases of a bot with awkward tables. `children` comes first, though it refers to `parents`.
const directory = mkdtempSync(join(tmpdir(), "edgewise-migrations-"));
afterAll(() => rmSync(directory, { recursive: true }));
const named = (...names: string[]) => Object.fromEntries(names.map((name) => [name, { name, schema: "" }]));
const releases = [
  {
    tables: ["installation", "children", "parents"],
    sql: `create table installation (application_id text primary key);
      create type mood as enum ('calm', 'cross');
      create table parents (id bigint generated always as identity primary key, "Full name" text, money numeric,
        ratio float8, at timestamptz, span interval, data jsonb, bytes bytea, tags text[], mood mood,
        twice numeric generated always as (money * 2) stored);
      create table children (id serial primary key, parent bigint references parents, twin int references children);
      insert into parents ("Full name") values ('seeded');`,
  },
  {
    tables: ["installation", "children", "parents", "pets"],
    sql: `alter table parents rename "Full name" to name; update parents set name = upper(name);
      create table pets (id int);`,
  },
];
mkdirSync(join(directory, "meta"));
const entries = releases.map(({ tables, sql }, index) => {
  const snapshot = { tables: named(...tables), enums: named("mood"), views: {}, sequences: {} };
  writeFileSync(join(directory, `meta/000${index}_snapshot.json`), JSON.stringify(snapshot));
  writeFileSync(join(directory, `000${index}_release.sql`), sql);
  return { tag: `000${index}_release` };
});
writeFileSync(join(directory, "meta/_journal.json"), JSON.stringify({ entries }));
const newer = { migrations: readMigrations(directory), applicationId: "1" };
const older = { ...newer, migrations: newer.migrations.slice(0, 1) };

test("a backup holds every table and sequence that the migrations create", async ({ client }) => {
  await migrate(client);
  const records = (await dump(client)).map((line) => JSON.parse(line));
  const saved = records.map(({ table, name }) => (table ?? name)?.replaceAll('"', "")).filter(Boolean);
  const { rows } = await client.query(`select nspname || '.' || relname as name
    from pg_class join pg_namespace n on n.oid = relnamespace
    where relkind in ('r', 'p', 'S') and nspname !~ '^(pg_|information_schema|edgewise_meta$)'`);
  expect(saved).toContain("public.guild_settings");
  expect(new Set(saved)).toEqual(new Set(rows.map(({ name }) => name)));
  await expect(load(client, await dump(client))).resolves.toMatchObject({ rows: expect.any(Number) });
});

test("values, references and sequences come back exactly, and others' tables are left alone", async ({ client }) => {
  await migrate(client, older);
  await client.query(`
    insert into parents ("Full name", money, ratio, at, span, data, bytes, tags, mood) values
      ('', 12345678901234567890.000000000100, 0.1::float8 + 0.2, '2026-01-02 03:04:05.678901+05:30',
       '-1 mon 2 days -3.5 s', '{"big": 90071992547409931, "n": 1.10}', '\\x00ff', '{NULL,"NULL","a,b"}', 'cross'),
      (null, 'NaN', '-Infinity', 'infinity', null, 'null', '', '{}', null);
    insert into children (parent, twin) select 2, 4001 - n from generate_series(1, 4000) n;
    select setval('parents_id_seq', 9007199254740993);
    create table theirs as select 'before' as value`);
  const before = [await texts(client, "parents"), await texts(client, "children")];
  const lines = await dump(client, older);
  await client.query("delete from children; update parents set money = 0; update theirs set value = 'after'");

  expect(await load(client, lines, older)).toEqual({ tables: 3, rows: 4004 });
  expect([await texts(client, "parents"), await texts(client, "children")]).toEqual(before);
  expect((await client.query("insert into parents default values returning id")).rows[0].id).toBe("9007199254740994");
  await expect(client.query("insert into children (parent) values (77)")).rejects.toThrow(/foreign key/);
  expect(await texts(client, "theirs")).toEqual(["(after)"]);
});

test("any text survives a file", async ({ client }) => {
  await migrate(client, older);
  const text = fc.string({ unit: "binary" }).map((value) => value.replaceAll("\0", ""));
  const long = "é".repeat(2_100_000);
  const names = [...(await fc.sample(text, 200)), long, long, "a\u2028b\u2029c\u0085d\r\n", "\\N"];
  await client.query(`insert into parents ("Full name") select unnest($1::text[])`, [names]);
  const file = join(directory, "text.jsonl");
  await writeBackupFile(file, (writeLine) => backUp(client, writeLine, older));
  const written = readFileSync(file, "utf8");
  expect(written).not.toMatch(/[\u2028\u2029]/);
  expect(written.match(/"table":"\\"public\\".\\"parents/g)).toHaveLength(2);

  await restore(client, await readBackupFile(file), older);
  const { rows } = await client.query(`select "Full name" as name from parents where id > 1 order by id`);
  expect(rows.map(({ name }) => name)).toEqual(names);
});

test.for([
  ["as the first release wrote it", (text) => text],
  ["saved again on Windows", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
])("a backup with an unescaped line separator restores, %s", async ([, save], { client }) => {
  const file = join(directory, "released.jsonl");
  writeFileSync(file, save(readFileSync(new URL("fixtures/line-separator.jsonl", import.meta.url), "utf8")));
  await restore(client, await readBackupFile(file));
  const { rows } = await client.query("select reason from moderation_cases");
  expect(rows).toEqual([{ reason: expect.stringContaining("\u2028") }]);
});

test("a backup that does not read back is not saved", async ({ client }) => {
  await migrate(client, older);
  const lossy = (writeLine) => backUp(client, (line) => writeLine(line.replace("seeded", "see\nded")), older);
  await expect(writeBackupFile(join(directory, "lossy.jsonl"), lossy)).rejects.toThrow("failed verification");
  expect(readdirSync(directory).filter((name) => name.startsWith("lossy"))).toEqual([]);
});

test("an older backup goes through the later migrations; a newer one is refused", async ({ client }) => {
  await migrate(client, older);
  const old = await dump(client, older);
  await migrate(client, newer);
  await client.query("insert into pets values (1); update parents set name = 'changed'");
  await expect(load(client, await dump(client, newer), older)).rejects.toThrow("newer than this release");

  await load(client, old, newer);
  expect((await client.query("select name from parents")).rows).toEqual([{ name: "SEEDED" }]);
  expect(await texts(client, "pets")).toEqual([]);
  expect(await migrate(client, newer)).toEqual([]);
});

test("a backup that cannot be restored changes nothing", async ({ client }) => {
  await migrate(client, older);
  await client.query("insert into children (parent) values (1)");
  const lines = await dump(client, older);
  await client.query(`update parents set "Full name" = 'current'`);
  const current = await texts(client, "parents");
  const edited = (from: string, to: string) => lines.map((line) => line.replace(from, to));

  for (const [file, reason] of [
    [lines.slice(0, -1), "the end of the file is missing"],
    [lines.toSpliced(2, 1), "should have"],
    [lines.with(3, lines[3].slice(0, 30)), "line 4 can't be read"],
    [edited('["1","1",null]', '["1","9",null]'), "foreign key"],
    [edited('\\"children\\"', '\\"others\\"'), "unknown table or sequence"],
    [edited('"version":1', '"version":3'), "too new for this release"],
    [edited('"applicationId":"1"', '"applicationId":"2"'), "belongs to Discord application 2, not 1"],
    [["-- PostgreSQL database dump"], "isn't an Edgewise backup"],
    [[], "isn't an Edgewise backup"],
  ] as const) {
    await expect(load(client, [...file], older)).rejects.toThrow(reason);
    expect(await texts(client, "parents")).toEqual(current);
  }
});

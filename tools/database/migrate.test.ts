import { createHash } from "node:crypto";
import { expect, test } from "../../test/support/embedded.ts";
import { withDatabase } from "./connection.ts";
import { checkDatabase, migrate } from "./migrate.ts";
import { readMigrations } from "./migrations.ts";

const migration = (name: string, sql: string) => ({ name, sql, hash: createHash("sha256").update(sql).digest("hex") });
const [a, b, c] = ["a", "b", "c"].map((table, index) => migration(`000${index}_${table}`, `create table ${table} ()`));

test("applies each migration once, and gives the database to the first application", async ({ client }) => {
  expect(await migrate(client)).toEqual(readMigrations().map(({ name }) => name));
  expect(await migrate(client, { applicationId: "1" })).toEqual([]);
  expect(await migrate(client, { applicationId: "1" })).toEqual([]);
  await expect(migrate(client, { applicationId: "2" })).rejects.toThrow("belongs to Discord application 1, not 2");
});

test("undoes the earlier migrations when a later one fails", async ({ client }) => {
  const migrations = [a, migration("0001_broken", "create table")];
  await expect(migrate(client, { migrations })).rejects.toThrow("Migration 0001_broken failed");
  expect(await migrate(client, { migrations: [a] })).toEqual([a.name]);
});

test("notices an edited, skipped or newer migration", async ({ client }) => {
  await migrate(client, { migrations: [a, c] });
  await expect(migrate(client, { migrations: [migration(a.name, "select"), c] })).rejects.toThrow(
    "edited after it was applied",
  );
  await expect(migrate(client, { migrations: [a, b, c] })).rejects.toThrow("skipped migration 0001_b");
  await expect(migrate(client, { migrations: [a] })).rejects.toThrow("0002_c, which is newer than this release");
});

test("a check writes nothing", async ({ client }) => {
  expect(await checkDatabase(client, { migrations: [a], applicationId: "1" })).toEqual([a]);
  expect((await client.query("select from pg_namespace where nspname = 'edgewise_meta'")).rowCount).toBe(0);
});

test.for(["postgres://user:hunter2@", "mysql://user:hunter2@127.0.0.1/db", "user:hunter2 at host"])(
  "the error for %s leaves the password out",
  async (url) => {
    const error = await withDatabase(url, async () => {}).catch((caught) => caught);
    expect(error.message).toContain("DATABASE_URL must look like");
    expect(error.stack + error.fix).not.toContain("hunter2");
  },
);

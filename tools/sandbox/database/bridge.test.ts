import { createRequire } from "node:module";
import { drizzle } from "drizzle-orm/neon-http";
import { guildSettings } from "../../../src/platform/database/schema.ts";
import { expect, test } from "../../../test/harness.ts";
import type { Sandbox } from "../index.ts";

// A copy of the driver that is this file's alone: drizzle and the Worker's code change the imported one's globals.
const { neon, neonConfig } = createRequire(import.meta.url)("@neondatabase/serverless");

function driver(sandbox: Sandbox, url = sandbox.variables.DATABASE_URL) {
  neonConfig.fetchEndpoint = sandbox.bridge.url;
  return neon(url);
}

const insert = "insert into guild_settings (guild_id, section, value) values ($1, $2, '{}')";
const sections = (sandbox: Sandbox, id: string) =>
  sandbox.sql("select section from guild_settings where guild_id = $1", [id]);

test("Neon's driver gets typed values back", async ({ sandbox }) => {
  const rows = await driver(sandbox)`
    select ${7}::int as n, 9007199254740993 as big, true as yes, null as nothing, ${["a", 'b"']}::text[] as list,
      '{"a":1}'::jsonb as json, '2026-01-02 03:04:05+00'::timestamptz as at`;
  expect(rows).toEqual([
    {
      n: 7,
      big: "9007199254740993",
      yes: true,
      nothing: null,
      list: ["a", 'b"'],
      json: { a: 1 },
      at: new Date("2026-01-02T03:04:05Z"),
    },
  ]);
});

test("a batch is all or nothing, and its error carries the SQLSTATE", async ({ sandbox, guild }) => {
  const db = drizzle(driver(sandbox));
  const add = () => db.insert(guildSettings).values({ guildId: guild.id, section: "a", value: {} });
  await expect(db.batch([add(), add()])).rejects.toMatchObject({ code: "23505", table: "guild_settings" });
  expect(await sections(sandbox, guild.id)).toEqual([]);
});

test("a batch runs in the mode that its headers ask for", async ({ sandbox, guild }) => {
  const sql = driver(sandbox);
  expect(await sql.transaction([sql`show transaction_isolation`], { isolationLevel: "Serializable" })).toEqual([
    [{ transaction_isolation: "serializable" }],
  ]);
  await expect(sql.transaction([sql.query(insert, [guild.id, "a"])], { readOnly: true })).rejects.toMatchObject({
    code: "25006",
  });
});

test("refuses what Neon refuses", async ({ sandbox, guild }) => {
  const sql = driver(sandbox);
  await expect(sql.query("select 1; select 2")).rejects.toThrow(/multiple commands/);
  await sql`begin`;
  await sql.query(insert, [guild.id, "kept"]);
  await sql`rollback`;
  expect(await sections(sandbox, guild.id)).toEqual([{ section: "kept" }]);

  const url = sandbox.variables.DATABASE_URL;
  await expect(driver(sandbox, url.replace(":sandbox@", ":wrong@"))`select 1`).rejects.toThrow(/authentication failed/);
  await expect(driver(sandbox, `${url}2`)`select 1`).rejects.toThrow(/does not exist/);
  const bare = await fetch(sandbox.bridge.url, { method: "POST", body: '{"query":"select 1","params":[]}' });
  expect(bare.status).toBe(400);
});

test("faults hit only what they match, and every statement is logged", async ({ sandbox, guild }) => {
  const sql = driver(sandbox);
  const { bridge } = sandbox;
  bridge.failNext(/never-written/);
  bridge.dropNextReply(/written-unheard/);
  await sql`select 1`;
  await expect(sql.query(insert, [guild.id, "never-written"])).rejects.toThrow(/503/);
  await expect(sql.query(insert, [guild.id, "written-unheard"])).rejects.toThrow(/fetch failed/);
  expect(await sections(sandbox, guild.id)).toEqual([{ section: "written-unheard" }]);
  await sql`select 'never-written'`;
  expect(bridge.queries.filter(({ params }) => params.includes(guild.id))).toHaveLength(2);

  bridge.down();
  await expect(sql`select 1`).rejects.toThrow(/503/);
  await expect(sql`select 1`).rejects.toThrow(/503/);
  bridge.heal();

  bridge.delay(30_000, /slow/);
  const slow = sql.query("select 'slow'", [], { fetchOptions: { signal: AbortSignal.timeout(200) } });
  await expect(slow).rejects.toThrow(/timeout/);
  expect(await sql`select 'quick' as pace`).toEqual([{ pace: "quick" }]);
});

test("an overlooked server's queries are not logged, and leave a fault for the next", async ({ sandbox, guild }) => {
  const sql = driver(sandbox);
  const { bridge, discord } = sandbox;
  const neighbour = discord.createGuild();
  bridge.overlook(new Set([neighbour.id]));
  bridge.failNext(/contested/);
  await sql.query(insert, [neighbour.id, "contested"]);
  await expect(sql.query(insert, [guild.id, "contested"])).rejects.toThrow(/503/);
  const logged = bridge.queries.filter(({ params }) => params.includes("contested"));
  expect(logged).toMatchObject([{ params: [guild.id, "contested"] }]);
});

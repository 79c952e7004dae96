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
  await sql(
    "INSERT INTO entries VALUES ('test', 'expired', 1, 1), ('test', 'lasting', 1, NULL), ('test', 'live', 1, ?)",
    Date.now() + 7_200_000,
  );

  expect(await keptAfterWaking()).toEqual(["expired", "lasting", "live"]);
  await sandbox.clock.advance("61m");
  expect(await keptAfterWaking()).toEqual(["lasting", "live"]);
});

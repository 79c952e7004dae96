import * as fc from "fast-check";
import { cutConnection, expect } from "../harness.ts";
import { advanceToAlarm, call, look, recorded, test } from "./link/helpers.ts";

const flush = /insert into "counters"/;
const withoutZeros = (counts) => Object.fromEntries(Object.entries(counts).filter(([, total]) => total !== 0));

const change = fc.record({ key: fc.constantFrom("a", "b"), amount: fc.constantFrom(-1, 1, 2) });
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ change }) },
  {
    weight: 3,
    arbitrary: fc.record({
      fault: fc.constantFrom("none", "dropNextReply", "failNext"),
      meanwhile: fc.option(change, { freq: 2 }),
    }),
  },
  { weight: 2, arbitrary: fc.constantFrom("clear", "evict", "reload") },
);

test("no mix of counts, failed flushes, evictions and reloads loses or doubles a count", async ({
  sandbox,
  expectErrors,
}) => {
  expectErrors(cutConnection);
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 16 }), async (steps) => {
    const guild = sandbox.discord.createGuild();
    let model = {};
    const add = ({ key, amount }) => {
      model[key] = (model[key] ?? 0) + amount;
      return { key, amount };
    };
    await look(sandbox, guild);
    for (const each of steps) {
      if (each === "evict") await sandbox.evict("Guild", guild.id);
      else if (each === "reload") await call(sandbox, guild, "reload");
      else if (each === "clear") {
        model = {};
        await call(sandbox, guild, "count", "clear");
      } else if (each.change) await call(sandbox, guild, "count", "add", ...Object.values(add(each.change)));
      else {
        sandbox.bridge[each.fault]?.(flush);
        await call(sandbox, guild, "flushWhileCounting", each.meanwhile && add(each.meanwhile));
        sandbox.bridge.heal();
      }
      expect((await look(sandbox, guild)).counts).toEqual(withoutZeros(model));
    }
    await advanceToAlarm(sandbox, guild);
    expect(await recorded(sandbox, guild)).toEqual(withoutZeros(model));
    await call(sandbox, guild, "reload");
    expect((await look(sandbox, guild)).counts).toEqual(withoutZeros(model));
  });
  await fc.assert(property, { numRuns: 8 });
});

test("a large server's counters are copied in pages, and a reload drops what Postgres no longer has", async ({
  sandbox,
  guild,
}) => {
  const copied = () =>
    call(sandbox, guild, "sql", "SELECT name, count(*) AS n, sum(total) AS sum FROM totals GROUP BY 1");
  await sandbox.sql(
    "insert into counters select $1, name, n, 2 from unnest(array['a', 'B']) as name, generate_series(1, 26000) as n",
    [guild.id],
  );
  const queries = sandbox.bridge.queries.length;
  await look(sandbox, guild);
  expect(await copied()).toEqual(["B", "a"].map((name) => ({ name, n: 26_000, sum: 52_000 })));
  expect(
    sandbox.bridge.queries.slice(queries).filter((query) => JSON.stringify(query).includes("counters")),
  ).toHaveLength(2);

  await sandbox.sql("delete from counters where guild_id = $1 and (name = 'a' or key != '1')", [guild.id]);
  await call(sandbox, guild, "reload");
  expect(await copied()).toEqual([{ name: "B", n: 1, sum: 2 }]);
});

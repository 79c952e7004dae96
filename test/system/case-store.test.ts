import { DatabaseSync } from "node:sqlite";
import * as fc from "fast-check";
import { test as base, expect } from "vitest";
import { listRecentCases } from "../../src/features/moderation/cases/local.ts";
import { loadCases, pullOpenCases } from "../../src/features/moderation/cases/pull.ts";
import { handOver, updateCase } from "../../src/features/moderation/cases/store.ts";
import { recordCases } from "../../src/features/moderation/record.ts";
import { clearCachedQueries } from "../../src/framework/storage/cached-query.ts";
import { OutboxOwner, startOutboxDatabase } from "../outbox-model.ts";
import { bareContext } from "../support/bare-context.ts";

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
});

/** A new server's object, with a real outbox and a real SQLite table. Its timers never fire. */
function createObject(database) {
  const { guildId, db, outbox, storage, errors } = new OutboxOwner(database);
  const sqlite = new DatabaseSync(":memory:");
  function localSql(query, ...values) {
    if (query.includes("CREATE TABLE")) return void sqlite.exec(query);
    const isNumbered = query.includes("?1");
    const statement = sqlite.prepare(query);
    if (!isNumbered) return statement.all(...values);
    return statement.all(Object.fromEntries(values.map((value, index) => [`?${index + 1}`, value])));
  }
  const config = { DATABASE_URL: database.url, DISCORD_APPLICATION_ID: "1" };
  const services = { durableTimers: { async arm() {} }, settings: { get: () => ({}) } };
  return bareContext({ guildId, db, outbox, storage, localSql, config, errors, ...services });
}

const readRows = (database, { guildId }) =>
  database.sql("select id, number, reason, state from moderation_cases where guild_id = $1 order by number", [guildId]);

const step = fc.oneof(
  fc.constantFrom("record", "record", "edit", "import"),
  fc.record({
    send: fc.constantFrom("reload", "pull", "flush"),
    fault: fc.constantFrom("none", "none", "failNext", "dropNextReply"),
    waits: fc.boolean(),
  }),
);

test("no mix of imports, reloads and lost replies loses a case or gives two the same number", async ({ database }) => {
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 25 }), async (steps) => {
    const ctx = createObject(database);
    const reasons = new Map();
    const running = [];
    const senders = {
      reload: () => clearCachedQueries(ctx).then(() => loadCases(ctx)),
      pull: () => pullOpenCases(ctx, "7"),
      flush: () => ctx.outbox.flush(),
    };
    for (const [index, each] of steps.entries()) {
      const [id, reason] = [`case/${index}`, `Step ${index}`];
      const [oldest] = listRecentCases(ctx);
      if (each === "record") {
        recordCases(ctx, [{ id, action: "warn", userId: "7", reason }]);
        reasons.set(id, reason);
      } else if (each === "edit" && oldest) {
        reasons.set(updateCase(ctx, oldest, { reason }).id, reason);
      } else if (each === "import") {
        await database.sql(
          `insert into moderation_cases (guild_id, id, number, action, state, user_id, moderator_id, reason, created_at)
           select $1, $2, coalesce(max(number), 0) + 1, 'kick', 'closed', '8', '9', $3, now()
           from moderation_cases where guild_id = $1`,
          [ctx.guildId, id, reason],
        );
        reasons.set(id, reason);
      } else if (each.send) {
        if (each.fault !== "none") database.bridge[each.fault]();
        running.push(senders[each.send]().catch(() => {}));
        if (each.waits) await running.at(-1);
      }
    }
    await Promise.all(running);
    database.bridge.heal();
    await handOver.run(ctx, {});
    await senders.reload();

    const rows = await readRows(database, ctx);
    expect(new Map(rows.map(({ id, reason }) => [id, reason]))).toEqual(reasons);
    const local = listRecentCases(ctx).map(({ id, number, reason, state }) => ({ id, number, reason, state }));
    expect([local.toSorted((a, b) => a.number - b.number), ctx.errors]).toEqual([rows, []]);
  });
  await fc.assert(property, { numRuns: 15, seed: 20 });
});

test("a raid that would fill the outbox leaves room for other writes, and loses nothing", async ({ database }) => {
  const ctx = createObject(database);
  await loadCases(ctx);
  const filler = "x".repeat(1000);
  const drafts = Array.from({ length: 3000 }, (_, index) => ({
    id: `raid/${index}`,
    action: "ban",
    userId: String(index),
    reason: filler,
  }));
  expect([recordCases(ctx, drafts).length, recordCases(ctx, drafts).length]).toEqual([3000, 0]);
  expect(ctx.outbox.backlog().writes).toBeLessThan(3000);
  expect(ctx.outbox.backlog().fullness).toBeLessThan(0.51);
  while (await handOver.run(ctx, {}));
  expect((await readRows(database, ctx)).map(({ id }) => id)).toEqual(drafts.map(({ id }) => id));
});

test("a ban that is recorded late closes only a tempban from before it", async ({ database }) => {
  const ctx = createObject(database);
  await loadCases(ctx);
  const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000);
  const record = (action, minutes, more) =>
    recordCases(ctx, [{ action, userId: "7", createdAt: inMinutes(minutes), ...more }]);
  const getTempbanState = () => listRecentCases(ctx).find(({ expiresAt }) => expiresAt).state;
  record("ban", -10, { expiresAt: inMinutes(60) });
  record("unban", -20);
  expect(getTempbanState()).toBe("active");
  record("ban", -5);
  expect(getTempbanState()).toBe("closed");
});

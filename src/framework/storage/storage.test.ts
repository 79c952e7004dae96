import { expect, test, vi } from "vitest";
import * as z from "zod";
import { bareContext } from "../../../test/support/bare-context.ts";
import { cachedQuery, preloadCachedQueries } from "./cached-query.ts";
import { counter } from "./counter.ts";
import { localMap, openSlot } from "./local.ts";
import { memoryValue } from "./memory.ts";
import { persistedMap } from "./persisted.ts";

const notes = persistedMap("test.notes");

test("a schema converts values of an older shape, and hides those that it rejects", () => {
  const ctx = bareContext({});
  const stored = { current: { count: 1 }, older: 2, invalid: "three" };
  for (const [key, value] of Object.entries(stored)) openSlot("test.shapes").set(ctx, key, value);
  const schema = z.union([z.object({ count: z.number() }), z.number().transform((count) => ({ count }))]);
  const map = localMap("test.shapes", { schema });
  expect(Object.fromEntries(map.entries(ctx))).toEqual({ current: { count: 1 }, older: { count: 2 } });
  expect([map.get(ctx, "older"), map.get(ctx, "invalid")]).toEqual([{ count: 2 }, undefined]);
});

test("each object has its own memory value", () => {
  const getSet = memoryValue(() => new Set());
  const [ctx, other] = [bareContext({}), bareContext({})];
  getSet(ctx).add(1);
  expect([getSet({ ...ctx }).size, getSet(other).size]).toEqual([1, 0]);
});

test("a preloaded query can be read synchronously after a restart, unless the database has changed", async () => {
  const ctx = bareContext({ config: { DATABASE_URL: "postgres://host/first" } });
  const read = vi.fn(async () => ["row"]);
  const query = cachedQuery("test.preloaded", read, { preload: true });
  expect(query.peek(ctx)).toBeUndefined();
  await preloadCachedQueries(ctx);

  const restart = (config) => ({ ...ctx, config, storage: { ...ctx.storage } });
  expect(query.peek(restart(ctx.config))).toEqual(["row"]);
  expect(query.peek(restart({ DATABASE_URL: "postgres://host/second" }))).toBeUndefined();
  expect(read).toHaveBeenCalledOnce();
});

test("a cached query returns the same JSON before and after a restart", async () => {
  const ctx = bareContext({ config: { DATABASE_URL: "postgres://host/first" } });
  const query = cachedQuery("test.dates", async () => [{ at: new Date(0) }]);
  const first = await query.get(ctx);
  expect(await query.get({ ...ctx, storage: { ...ctx.storage } })).toEqual(first);
});

test("a cached query that finds nothing does not query again", async () => {
  const ctx = bareContext({ config: { DATABASE_URL: "postgres://host/first" } });
  const read = vi.fn(async () => undefined);
  const query = cachedQuery("test.nothing", read);
  expect([await query.get(ctx), await query.get(ctx)]).toEqual([undefined, undefined]);
  expect(read).toHaveBeenCalledOnce();
});

test.each([
  ["a NUL character", "a\0b"],
  ["half an emoji", "😀".slice(0, 1)],
  ["over 2,000 bytes", "é".repeat(1_001)],
])("a key with %s is refused at once, since Postgres could not store it later", (_name, key) => {
  const ctx = { counters: { add: vi.fn(), get: () => 0 }, persisted: { set: vi.fn() } };
  expect(() => counter("test.words").add(ctx, key)).toThrow(RangeError);
  expect(() => counter("test.words").set(ctx, key, 1)).toThrow(RangeError);
  expect(() => notes.set(ctx, key, 1)).toThrow(RangeError);
  notes.set(ctx, "it's 100% 😀", 1);
  expect([ctx.counters.add.mock.calls.length, ctx.persisted.set.mock.calls.length]).toEqual([0, 1]);
});

import { DatabaseSync } from "node:sqlite";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { countStoredBytes, findPage, getLineId, iteratePages, maxStoreBytes, savePage } from "./pages.ts";

function createContext() {
  const db = new DatabaseSync(":memory:");
  // Node's driver takes numbered parameters by name.
  const bind = (query, values) =>
    query.includes("?1") ? [Object.fromEntries(values.map((value, index) => [`?${index + 1}`, value]))] : values;
  return { storage: {}, localSql: (query, ...values) => db.prepare(query).all(...bind(query, values)) };
}

function add(ctx, number, length) {
  const id = String(10n ** 18n + BigInt(number));
  const [page, line] = [findPage(ctx, id), `${id} ${"x".repeat(length)}`];
  savePage(ctx, page, [...page.lines, line]);
  return line;
}

const listLines = (ctx) => [...iteratePages(ctx)].flatMap(({ lines }) => lines);

test("lines that arrive in any order are read back in order, and found by their ID", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(20), fc.nat(15_000)), { maxLength: 30, size: "max" }), (added) => {
      const ctx = createContext();
      const lines = added.map(([number, length]) => add(ctx, number, length));
      expect(listLines(ctx)).toEqual(lines.toSorted((a, b) => getLineId(a).localeCompare(getLineId(b))));
      for (const line of lines) expect(findPage(ctx, getLineId(line)).lines).toContain(line);
    }),
    { numRuns: 30 },
  );
});

test("a full store drops its oldest messages", () => {
  const ctx = createContext();
  const lines = Array.from({ length: 60 }, (_, number) => add(ctx, number, 500_000));
  expect(countStoredBytes(ctx)).toBeLessThanOrEqual(maxStoreBytes);
  expect(listLines(ctx).map(getLineId)).toEqual(lines.slice(-49).map(getLineId));
});

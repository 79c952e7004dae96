import { getLocalDate } from "edgewise/time";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { listDatesUpTo, splitByDate } from "./days.ts";

const hour = 3_600_000;

test("the day on which the clocks go forward has 23 hours", () => {
  expect(splitByDate("Europe/Berlin", Date.parse("2026-03-28T22:00Z"), Date.parse("2026-03-29T23:00Z"))).toEqual([
    ["2026-03-28", hour],
    ["2026-03-29", 23 * hour],
    ["2026-03-30", hour],
  ]);
});

test("a stretch is split into consecutive dates and loses nothing", async () => {
  const zones = fc.constantFrom("America/Santiago", "Pacific/Chatham", "Asia/Kolkata", "UTC");
  const starts = fc.integer({ min: Date.UTC(2026, 0), max: Date.UTC(2027, 0) });
  const property = fc.property(zones, starts, fc.integer({ min: 1, max: 72 * hour }), (zone, from, length) => {
    const parts = splitByDate(zone, from, from + length);
    expect(parts.reduce((sum, [, part]) => sum + part, 0)).toBe(length);
    expect(parts.map(([date]) => date)).toEqual(listDatesUpTo(getLocalDate(zone, from + length - 1), parts.length));
  });
  await fc.assert(property, { seed: 1 });
});

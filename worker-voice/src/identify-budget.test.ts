import { expect, test } from "vitest";
import { computeIdentifyDelay } from "./identify-budget.ts";

const DAY = 86_400_000;
const limit = (remaining, resetAfter) => ({ total: 1_000, remaining, reset_after: resetAfter, max_concurrency: 1 });

test("an ordinary day's sessions start at once", () => {
  expect(computeIdentifyDelay(limit(950, DAY), 1)).toBe(0);
});

test.for([1, 4, 16])("%i shards that crash after every identify for a day keep half the allowance", (shards) => {
  let remaining = 1_000;
  let longestWait = 0;
  for (let now = 0; ; now += 1_000) {
    const wait = computeIdentifyDelay(limit(remaining, DAY - now), shards);
    longestWait = Math.max(longestWait, wait);
    now += wait;
    if (now >= DAY) break;
    remaining -= shards;
  }
  expect(remaining).toBeGreaterThanOrEqual(500);
  expect(longestWait).toBeLessThan(shards * 4 * 60_000);
});

test("with only the reserve left, it waits for the new day", () => {
  expect(computeIdentifyDelay(limit(500, 5_000), 1)).toBe(5_000);
  expect(computeIdentifyDelay(limit(0, 5_000), 1)).toBe(5_000);
});

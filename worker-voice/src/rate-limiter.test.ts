import { expect, test } from "vitest";
import { createRateLimiter } from "./rate-limiter.ts";

test("tasks keep their order, and those past the limit wait out the window", async () => {
  const rateLimit = createRateLimiter(2, 50);
  const ran = [];
  await Promise.all([0, 1, 2, 3, 4].map((id) => rateLimit(async () => void ran.push({ id, at: performance.now() }))));
  expect(ran.map(({ id }) => id)).toEqual([0, 1, 2, 3, 4]);
  // A timer may fire a little early.
  for (const later of [2, 3, 4]) expect(ran[later].at - ran[later - 2].at).toBeGreaterThan(45);
});

test("a task that fails spends nothing, and holds up no other", async () => {
  const rateLimit = createRateLimiter(1, 3_600_000);
  await expect(rateLimit(() => Promise.reject(new Error("offline")))).rejects.toThrow("offline");
  await expect(rateLimit(async () => {})).resolves.toBeUndefined();
});

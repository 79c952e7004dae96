import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";

/** Runs tasks one by one, in order, so that no window holds more than `limit` that succeeded. */
export function createRateLimiter(limit: number, windowMs: number): (task: () => Promise<void>) => Promise<void> {
  const inTurn = pLimit(1);
  let doneAt: number[] = [];
  return (task) =>
    inTurn(async () => {
      const waitMs = (doneAt.at(-limit) ?? Number.NEGATIVE_INFINITY) + windowMs - performance.now();
      if (waitMs > 0) await sleep(waitMs, undefined, { ref: false });
      await task();
      doneAt = [...doneAt, performance.now()].slice(-limit);
    });
}

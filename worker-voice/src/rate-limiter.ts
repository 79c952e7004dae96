import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";

/** Returns a function that runs tasks in order, with at most `limit` successful ones in any window of `windowMs`. */
export function createRateLimiter(limit: number, windowMs: number): (task: () => Promise<void>) => Promise<void> {
  const enqueue = pLimit(1);
  let doneAt: number[] = [];
  return (task) =>
    enqueue(async () => {
      const waitMs = (doneAt.at(-limit) ?? Number.NEGATIVE_INFINITY) + windowMs - performance.now();
      if (waitMs > 0) await sleep(waitMs, undefined, { ref: false });
      await task();
      doneAt = [...doneAt, performance.now()].slice(-limit);
    });
}

/**
 * Like `Promise.all`, but it waits for every step to settle before it throws, so that a retry overlaps none of them.
 */
export async function awaitAll(steps: readonly Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(steps)) if (outcome.status === "rejected") throw outcome.reason;
}

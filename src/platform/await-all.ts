/** Like `Promise.all`, but a failure is thrown only once the other steps have ended, so that a retry overlaps none. */
export async function awaitAll(steps: readonly Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(steps)) if (outcome.status === "rejected") throw outcome.reason;
}

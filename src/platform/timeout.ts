/**
 * Runs `work` with a signal that aborts after the timeout. Unlike `AbortSignal.timeout`, it clears its timer
 * afterwards, because a pending timer keeps a Durable Object awake and billed.
 */
export async function withTimeout<T>(milliseconds: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new DOMException(`No answer within ${milliseconds} ms`, "TimeoutError")),
    milliseconds,
  );
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Waits for a promise, but returns `undefined` if it takes too long. The work itself is not canceled. */
export function waitAtMost<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

/** Waits for this long. The object stays awake and billed meanwhile, so use a job for more than a few seconds. */
export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

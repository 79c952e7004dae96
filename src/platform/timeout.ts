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

/** Work that does no I/O, such as a simple command, finishes within about half this many turns of the microtask queue. */
const turnsBeforeTimer = 50;

/** Waits for a promise, but returns `undefined` if it takes too long. The work itself is not canceled. */
export async function waitAtMost<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  let isSettled = false;
  const noteSettled = (): void => {
    isSettled = true;
  };
  work.then(noteSettled, noteSettled);
  // These turns take a microsecond or two in all, and setting a timer takes ten times as long.
  for (let turn = 0; turn < turnsBeforeTimer && !isSettled; turn++) await undefined;
  if (isSettled) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

/** Waits for this long. The object stays awake and billed meanwhile, so use a job for more than a few seconds. */
export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

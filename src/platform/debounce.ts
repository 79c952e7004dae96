/**
 * Runs `work` after the delay, unless the same key is given again by then. It keeps the object awake and a restart
 * loses it, so it suits a few seconds' wait for work that nobody would miss. Anything else is a job.
 */
export type Debounce = (key: string, milliseconds: number, work: () => void) => void;

export function createDebounce(): Debounce {
  const waiting = new Map<string, ReturnType<typeof setTimeout>>();
  return (key, milliseconds, work) => {
    const earlier = waiting.get(key);
    if (earlier !== undefined) clearTimeout(earlier);
    const timer = setTimeout(() => {
      waiting.delete(key);
      work();
    }, milliseconds);
    waiting.set(key, timer);
  };
}

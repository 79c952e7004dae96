/**
 * Runs `work` after the delay, unless it is called again with the same key first. The timer keeps the object awake and
 * is lost in a restart, so use it only for short delays and unimportant work. Use a job for anything else.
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

/**
 * Runs `work` after the delay, unless it is called again with the same key first. The timer keeps the object awake and
 * is lost in a restart, so use it only for short delays and unimportant work. Use a job for anything else.
 */
export type Debounce = (key: string, milliseconds: number, work: () => void) => void;

export function createDebounce(): Debounce {
  const timers = new Map<string, ReturnType<typeof setTimeout>>();
  return (key, milliseconds, work) => {
    const previous = timers.get(key);
    if (previous !== undefined) clearTimeout(previous);
    const timer = setTimeout(() => {
      timers.delete(key);
      work();
    }, milliseconds);
    timers.set(key, timer);
  };
}

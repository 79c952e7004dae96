import { addDays } from "edgewise/time";
import type { Result } from "./schema.ts";

/**
 * Counts consecutive daily wins. Not having played today yet does not break a streak. `results` must be oldest first.
 */
export function computeStreaks(results: readonly Result[], today: string): { current: number; best: number } {
  let [length, best, last] = [0, 0, ""];
  for (const { date, won } of results.filter(({ isDaily }) => isDaily)) {
    const before = last === addDays(date, -1) ? length : 0;
    length = won ? before + 1 : 0;
    best = Math.max(best, length);
    last = date;
  }
  return { current: last >= addDays(today, -1) ? length : 0, best };
}

import { minute, second } from "edgewise";

/** When the last welcome was posted, and how long the next one must wait after it. */
export interface Pace {
  readonly at: number;
  readonly gap: number;
}

const minGap = 3 * second;
const maxGap = 2 * minute;
/** A rush is over once nobody has joined for this long after the end of a gap. */
const quietPeriod = 30 * second;

/** The gap doubles while people keep joining, so a raid causes only a few messages, whether it is fast or slow. */
export function computeNextPace(last: Pace | undefined, now: number): Pace {
  const isRush = last !== undefined && now < last.at + last.gap + quietPeriod;
  return { at: now, gap: isRush ? Math.min(last.gap * 2, maxGap) : minGap };
}

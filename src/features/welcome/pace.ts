import { minute, second } from "../../framework/index.ts";

/** No welcome is posted for `gap` after the one at `at`. */
export interface Pace {
  readonly at: number;
  readonly gap: number;
}

const minGap = 3 * second;
const maxGap = 2 * minute;
/** This long after a gap has ended with nobody waiting, the rush is over. */
const quietPeriod = 30 * second;

/** The gap doubles for as long as people keep coming, so a raid gets a few messages whether it is fast or slow. */
export function computeNextPace(last: Pace | undefined, now: number): Pace {
  const isRush = last !== undefined && now < last.at + last.gap + quietPeriod;
  return { at: now, gap: isRush ? Math.min(last.gap * 2, maxGap) : minGap };
}

import { minute } from "../../framework/index.ts";

/** The number of uses in a one-minute window that started at `since`. */
export interface Usage {
  readonly since: number;
  readonly uses: number;
}

export const limitsPerMinute = { requests: 1200, calls: 300, destructiveCalls: 60 };

/** Returns the usage after one more use, and starts a new window if the minute is over. */
export function addUse(usage: Usage | undefined, now = Date.now()): Usage {
  return usage && now < usage.since + minute ? { ...usage, uses: usage.uses + 1 } : { since: now, uses: 1 };
}

export function getSecondsUntilReset({ since }: Usage): number {
  return Math.max(1, Math.ceil((since + minute - Date.now()) / 1000));
}

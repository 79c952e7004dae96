/** What the metered Worker counts. Each is a running total. */
export const noUsage = {
  workerRequests: 0,
  /** Calls and alarms. */
  objectRequests: 0,
  socketMessages: 0,
  /** Wall time with at least one call running, summed over the objects. */
  objectMs: 0,
  rowsRead: 0,
  rowsWritten: 0,
  queries: 0,
  /** The size of Postgres's responses. */
  queryBytes: 0,
  discordCalls: 0,
  otherCalls: 0,
};

export type Usage = typeof noUsage;

/** Everything that has happened since the last reading. */
export interface Reading {
  usage: Usage;
  /** The most subrequests that one invocation made: to the outside, and to objects. */
  peak: { outside: number; objects: number };
  /** On the sandbox's clock. */
  queryTimes: number[];
}

export function createReading(): Reading {
  return { usage: { ...noUsage }, peak: { outside: 0, objects: 0 }, queryTimes: [] };
}

/** The sum of each usage times its weight. */
export function combine(...terms: [weight: number, usage: Usage][]): Usage {
  const total = { ...noUsage };
  for (const [weight, usage] of terms) {
    for (const key of Object.keys(total) as (keyof Usage)[]) total[key] += weight * usage[key];
  }
  return total;
}

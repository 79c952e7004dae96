/** What an action destroyed. Each kind has its own limit. */
export type Kind = "channels" | "roles" | "webhooks" | "members";

export interface Action {
  readonly kind: Kind;
  readonly at: number;
  /** A prune removes many members at once. */
  readonly count: number;
}

/**
 * The highest total of the action's kind in any period that includes the action. Entries that were read after a gap
 * can arrive out of order, so it looks at both sides.
 */
export function findPeak(earlier: readonly Action[], action: Action, period: number): number {
  const nearby = [...earlier, action].filter(
    ({ kind, at }) => kind === action.kind && Math.abs(at - action.at) < period,
  );
  const totalFrom = (start: number): number =>
    nearby.reduce((total, { at, count }) => (at >= start && at < start + period ? total + count : total), 0);
  return Math.max(...nearby.filter(({ at }) => at <= action.at).map(({ at }) => totalFrom(at)));
}

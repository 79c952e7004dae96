import { hour, minute } from "edgewise";

// Recognizes a wave of joins. It goes by the joins' own times, so a backlog of ordinary joins is not a wave.

/** How long a join stays in the log. `/raid on` includes these joins in its wave. */
export const joinLogPeriod = 5 * minute;
const maxLogged = 500;
/** The usual rate of joins is an exponential moving average over about this long. */
const averagingPeriod = hour;
/** A wave has to exceed the configured number by this many times the usual number. */
const usualMultiple = 3;

export interface Join {
  readonly id: string;
  readonly name: string;
  readonly at: number;
  readonly isNewAccount: boolean;
  /** It happened during a raid, so it says nothing about the usual rate. */
  readonly isDuringRaid?: boolean;
}

/** Counts of the joins that have left the log, decayed up to the time `at`. */
interface UsualJoins {
  readonly all: number;
  readonly newAccounts: number;
  readonly at: number;
}

export interface JoinLog {
  readonly recent: readonly Join[];
  readonly usual: UsualJoins;
}

export interface Thresholds {
  readonly newAccounts: number;
  readonly allAccounts: number;
  readonly period: number;
}

export interface Wave {
  /** A surge is mostly established accounts, as after a streamer's shout-out. */
  readonly kind: "raid" | "surge";
  readonly joins: readonly Join[];
}

export const emptyJoinLog: JoinLog = { recent: [], usual: { all: 0, newAccounts: 0, at: 0 } };

/** Someone who leaves and rejoins is logged only once. */
export function addJoin({ recent, usual }: JoinLog, join: Join): JoinLog {
  const joins = [...recent.filter(({ id }) => id !== join.id), join];
  const { kept = [], dropped = [] } = Object.groupBy(joins, ({ at }, index) =>
    at > join.at - joinLogPeriod && index >= joins.length - maxLogged ? "kept" : "dropped",
  );
  return { recent: kept, usual: dropped.filter(({ isDuringRaid }) => !isDuringRaid).reduce(addToUsual, usual) };
}

function addToUsual(usual: UsualJoins, { at, isNewAccount }: Join): UsualJoins {
  const decayed = decay(usual, at);
  return { ...decayed, all: decayed.all + 1, newAccounts: decayed.newAccounts + Number(isNewAccount) };
}

function decay(usual: UsualJoins, until: number): UsualJoins {
  const at = Math.max(until, usual.at);
  const factor = Math.exp((usual.at - at) / averagingPeriod);
  return { all: usual.all * factor, newAccounts: usual.newAccounts * factor, at };
}

/** The wave that the joins of the period up to this time make, if they make one. */
export function findWave(
  log: JoinLog,
  time: number,
  { newAccounts, allAccounts, period }: Thresholds,
): Wave | undefined {
  const joins = log.recent.filter(({ at }) => at > time - period && at <= time);
  const newCount = joins.filter(({ isNewAccount }) => isNewAccount).length;
  const usual = decay(log.usual, time);
  const allowFor = (count: number): number => Math.floor((usualMultiple * count * period) / averagingPeriod);

  const isMostlyNew = newCount * 2 >= joins.length;
  if (isMostlyNew && newCount >= newAccounts + allowFor(usual.newAccounts)) return { kind: "raid", joins };
  return joins.length >= allAccounts + allowFor(usual.all) ? { kind: "surge", joins } : undefined;
}

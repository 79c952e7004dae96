import { type CheckResult, failedDuringOutage } from "./checks/index.ts";
import type { Evidence, Request } from "./evidence.ts";

const PROBLEMS_SHOWN = 8;
const PROBLEM_LENGTH = 400;

export function formatCounts(heading: string, counts: Iterable<readonly [string, number]>): string {
  return [`\n${heading}`, ...[...counts].map(([name, count]) => `${String(count).padStart(7)}  ${name}`)].join("\n");
}

/** Counts the outcomes, so that a run in which little succeeded is not mistaken for a thorough one. */
export function countOutcomes(evidence: Evidence, attempts: readonly Request[]): [string, number][] {
  const { interactions } = evidence;
  const told = (what: Request["told"]): number => attempts.filter((attempt) => attempt.told === what).length;
  const inOutage = interactions.filter((exchange) => failedDuringOutage(evidence, exchange)).length;
  const unanswered = interactions.filter(({ outcome }) => outcome !== "answered").length;
  return [
    ["Told that it was done", told("done")],
    ["Told that it was not", told("refused")],
    ["Told that the outcome is unknown", told("unsure") - unanswered],
    ["Not acknowledged, while the Worker was down", inOutage],
    ["Late or unanswered otherwise", unanswered - inOutage],
  ];
}

export function formatDatabaseOutage({ databaseOutage, expiries }: Evidence): string {
  const seconds = databaseOutage ? Math.round((databaseOutage.to - databaseOutage.from) / 1000) : 0;
  const delay = Math.max(0, ...expiries.map(({ dueAt, liftedAt }) => liftedAt - dueAt));
  return formatCounts("The long Postgres outage", [
    ["Seconds that it lasted", seconds],
    ["Milliseconds by which a tempban was late, at most", delay],
  ]);
}

export function formatResult({ check, size, problems }: CheckResult, failure: string): string {
  const more = problems.length - PROBLEMS_SHOWN;
  const shown = [...problems.slice(0, PROBLEMS_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])];
  const head = `${(problems.length > 0 ? failure : "ok").padStart(7)}  ${check} (${size} looked at)`;
  return [head, ...shown.map((problem) => `           ${problem.slice(0, PROBLEM_LENGTH)}`)].join("\n");
}

import type { Count, Evidence, Exchange } from "../evidence.ts";
import { findEarlyUnbans, findOverdueBans } from "./bans.ts";
import { findWrongCases } from "./cases.ts";
import { findImbalances, findWrongTrades } from "./ledgers.ts";
import { findInEffect, measureStalls } from "./model.ts";
import { findDatabaseDependence, findLateUnbans } from "./outage.ts";

/** Half of the time that the bot leaves unused of Discord's 3 s, because sampling sees only part of a stall. */
const STALL_MS = 450;

interface Check {
  /** How many items the check examined. */
  size(evidence: Evidence): number;
  problems(evidence: Evidence): Iterable<string>;
}

/** The checks know nothing of the bot's code. Each follows from what the bot told its users. */
const checks = {
  "Every interaction answered": { size: ({ interactions }) => interactions.length, problems: findUnanswered },
  "Every acknowledgement within 3 s": { size: ({ interactions }) => interactions.length, problems: findLate(false) },
  "None late on a stalled machine": { size: ({ stalls }) => stalls.length, problems: findLate(true) },
  "Every tempban lifted": { size: ({ bans }) => bans.length, problems: findOverdueBans },
  "No ban lifted before its time": { size: ({ bans }) => bans.length, problems: findEarlyUnbans },
  "Moderation works without Postgres": {
    size: ({ moderation }) => moderation.length,
    problems: findDatabaseDependence,
  },
  "Tempbans lifted on time without Postgres": { size: ({ expiries }) => expiries.length, problems: findLateUnbans },
  "Every case recorded exactly once": { size: ({ cases }) => cases.length, problems: findWrongCases },
  "Punishments applied and lifted as told": inRange(({ punishments }) => punishments),
  "Purges exact, and channels restored": inRange(({ channels }) => channels),
  "The raid contained and ended": inRange(({ raids }) => raids),
  "Every ledger balanced": { size: ({ ledgers }) => ledgers.length, problems: findImbalances },
  "No trade doubled or lost": {
    size: ({ ledgers }) => ledgers.flatMap(({ orders }) => orders).length,
    problems: findWrongTrades,
  },
  "No post doubled or lost": inRange(({ posts }) => posts),
  "No promotion or role doubled or lost": inRange(({ roles }) => roles),
  "XP and puzzle results exact": inRange(({ scores }) => scores),
  "No track doubled, lost or silent": inRange(({ tracks }) => tracks),
  "No voice room doubled or left behind": inRange(({ rooms }) => rooms),
  "Settings as saved": {
    size: ({ settings }) => settings.flatMap(({ saves }) => saves).length,
    problems: findUnsavedSettings,
  },
  "Nothing reaches the wrong people": inRange(({ exposures }) => exposures),
  "No secret in a log or reply": { size: ({ texts }) => texts.length, problems: findLeaks },
  "No bug logged, no malformed request": { size: ({ texts }) => texts.length, problems: ({ bugs }) => bugs },
} satisfies Record<string, Check>;

export type CheckName = keyof typeof checks;

/** The one check that says more about the machine than about the bot. */
export const machineCheck: CheckName = "None late on a stalled machine";

export interface CheckResult {
  check: CheckName;
  size: number;
  problems: string[];
}

export function runChecks(evidence: Evidence): CheckResult[] {
  return (Object.keys(checks) as CheckName[]).map((check) => ({
    check,
    size: checks[check].size(evidence),
    problems: [...checks[check].problems(evidence)],
  }));
}

/** Whether it failed while the Worker was down. Discord then tells the member that the bot did not respond. */
export function failedDuringOutage({ outages }: Evidence, { outcome, from, to }: Exchange): boolean {
  return (outcome === "cut" || outcome === "late") && outages.some((down) => from <= down.to && to >= down.from);
}

function* findUnanswered(evidence: Evidence): Generator<string> {
  const problems: Partial<Record<Exchange["outcome"], string>> = {
    waiting: "was acknowledged, and never answered",
    cut: "was cut off while the Worker was up",
    invalid: "got a response that Discord refused",
  };
  for (const exchange of evidence.interactions) {
    const problem = problems[exchange.outcome];
    if (problem && !failedDuringOutage(evidence, exchange)) yield `${exchange.label} ${problem}`;
  }
}

function findLate(onStalledMachine: boolean): Check["problems"] {
  return function* (evidence): Generator<string> {
    for (const exchange of evidence.interactions) {
      if (exchange.outcome !== "late" || failedDuringOutage(evidence, exchange)) continue;
      const lost = measureStalls(evidence.stalls, exchange);
      if (lost >= STALL_MS === onStalledMachine)
        yield `${exchange.label} was late, and the machine stalled for ${lost} ms`;
    }
  };
}

function inRange(getCounts: (evidence: Evidence) => Count[]): Check {
  return {
    size: (evidence) => getCounts(evidence).length,
    *problems(evidence): Generator<string> {
      for (const { subject, min, max, seen } of getCounts(evidence)) {
        const range = min === max ? min : `${min} to ${max}`;
        if (!(seen >= min && seen <= max)) yield `${subject}: ${seen}, and should be ${range}`;
      }
    },
  };
}

function* findUnsavedSettings({ settings, at }: Evidence): Generator<string> {
  for (const { subject, saves, shown, recorded } of settings) {
    const allowed = findInEffect(saves, at).map(({ value }) => value);
    if (shown !== recorded) yield `${subject} shows ${shown}, and Postgres has ${recorded}`;
    if (!allowed.includes(recorded)) yield `${subject} is ${recorded}, and should be ${allowed.join(" or ")}`;
  }
}

function* findLeaks({ secrets, texts }: Evidence): Generator<string> {
  for (const [name, secret] of Object.entries(secrets)) {
    const forms = [secret, encodeURIComponent(secret), btoa(secret)];
    const leak = texts.find(({ text }) => forms.some((form) => text.includes(form)));
    if (leak) yield `${name} is in ${leak.source}`;
  }
}

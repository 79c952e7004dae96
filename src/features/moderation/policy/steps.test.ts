import * as fc from "fast-check";
import { expect, test } from "vitest";
import { listDueSteps } from "./due-steps.ts";
import { parseSteps } from "./parse-steps.ts";
import { escalationStep, formatStep, getStepKey } from "./steps.ts";

test.for([
  ["3 warnings in 7 days: a 1-day timeout", "3 warnings in 7d: timeout 1d"],
  ["- After three warnings within a week, mute them for an hour.", "3 warnings in 7d: timeout 1h"],
  ["3 warns in 7d timeout 1h30m", "3 warnings in 7d: timeout 1h30m"],
  ["3/7d -> 10m time out", "3 warnings in 7d: timeout 10m"],
  ["2 warnings per day: timeout for a day", "2 warnings in 1d: timeout 1d"],
  ["4 = KICK", "4 warnings: kick"],
  ["4 warnings kick", "4 warnings: kick"],
  ["5th warning: a permanent ban", "5 warnings: ban"],
  ["5 strikes → tempban (3 days)", "5 warnings: ban 3d"],
  ["1. 5 warnings in the last 30 days then a 2-week ban", "5 warnings in 30d: ban 14d"],
  ["3 Verwarnungen in 7 Tagen: Timeout für 1 Tag", "3 warnings in 7d: timeout 1d"],
])("%s", ([typed, meant]) => {
  expect(parseSteps(typed).map(formatStep)).toEqual([meant]);
});

test.for([
  ["3 in 7d 1d ban", "couldn't understand"],
  ["3 warnings 7 days ban", "couldn't understand"],
  ["3 warnings, 7 days, ban", "couldn't understand"],
  ["3 kicks: ban", "couldn't understand"],
  ["3 warnings: unban", "couldn't understand"],
  ["3: permanent ban 3d", "couldn't understand"],
  ["3: tempban", "needs a duration"],
  ["3: temporary ban", "needs a duration"],
  ["3: timeout", "needs a duration"],
  ["3: ban 7", "must be a duration"],
  ["3: kick or ban", "must be a duration"],
  ["3: timeout 29d", "must be a duration"],
  ["3: kick 1d", "can't have a duration"],
  ["0: kick", "must be from 1"],
  ["3: kick\n3 warnings: ban", "another step"],
])("%s is refused", ([typed, problem]) => {
  expect(() => parseSteps(typed)).toThrow(problem);
});

const length = fc.option(
  fc.integer({ min: 1, max: 28 * 86_400 }).map((seconds) => seconds * 1000),
  { nil: undefined },
);
const anyStep = fc
  .record({
    warnings: fc.integer({ min: 1, max: 8 }),
    period: length,
    action: fc.constantFrom("timeout", "kick", "ban"),
    duration: length,
  })
  .filter((step) => escalationStep.safeParse(step).success);

test("a saved step reads back unchanged", () => {
  fc.assert(fc.property(anyStep, (step) => void expect(parseSteps(formatStep(step))).toEqual([step])));
});

test("a step fires only when it is reached, and not again within its period", () => {
  const gaps = fc.array(fc.integer({ min: 1, max: 5 * 86_400_000 }), { maxLength: 30 });
  fc.assert(
    fc.property(anyStep, gaps, (step, pauses) => {
      const record = { warnings: [], fired: {}, expiredAt: 0 };
      const period = step.period ?? Number.POSITIVE_INFINITY;
      let [now, firedAt] = [0, undefined];
      for (const pause of pauses) {
        now += pause;
        record.warnings.push({ id: String(now), at: now });
        const isReached = record.warnings.filter(({ at }) => now - at < period).length >= step.warnings;
        const fires = listDueSteps([step], record, now).length > 0;
        expect(fires).toBe(isReached && (firedAt === undefined || now - firedAt >= period));
        if (!fires) continue;
        firedAt = now;
        record.fired[getStepKey(step)] = record.warnings.at(-1);
      }
    }),
  );
});
